"""The arguments that several functions share: each one's type, how it is read, and its help."""

from typing import Annotated

from numpy.typing import ArrayLike

from xlasian.calling.definition import Argument
from xlasian.inputs import Words, lists, rate, volatility, within, years
from xlasian.inputs.choices import OPTION_TYPES

read_strike = within(0, 1e100, "enter a strike of 0 or more")

Spot = Annotated[float, Argument(within(1e-100, 1e100, "enter a price above 0"), "Spot price of the underlying.")]
Strike = Annotated[
    float | None,
    Argument(read_strike, "Strike. With a floating strike it is not used, and may be blank."),
]
FixedStrike = Annotated[float | None, Argument(read_strike, "Strike.")]
Rate = Annotated[float, Argument(rate, "Interest rate a year, continuously compounded: 0.05 or 5%.")]
Yield = Annotated[float, Argument(rate, "Continuous yield or foreign rate; equal to r for a future. Default 0.")]
Volatility = Annotated[float, Argument(volatility, "Volatility of the underlying a year: 0.3 or 30%.")]
Expiry = Annotated[
    float,
    Argument(within(0, 100, "enter years to expiry, from 0 to 100", years), "Years from today to expiry and payment."),
]
CallPut = Annotated[
    str, Argument(Words(*OPTION_TYPES), "call (default) or put. A cap is a call, and a floor is a put.")
]
STYLES = Words(
    "European|E|Eu|Eur|Euro|Asian|Asian option|European Asian|APO|TAPO|average price|average rate",
    "American|A|Am|Amer|American Asian",
)
Style = Annotated[
    str,
    Argument(
        STYLES,
        "European (default) or American. An American option pays on the average so far, and with fixings is "
        "exercised only on their dates.",
    ),
]
StrikeType = Annotated[
    str,
    Argument(
        Words("fixed|fix|fixed strike|average price|average rate", "floating|float|floating strike|average strike"),
        "fixed (default; a call pays average - K) or floating (a call pays spot - average).",
    ),
]
Average = Annotated[
    str,
    Argument(
        Words("arithmetic|A|arith", "geometric|G|geo|geom"), "The kind of average: arithmetic (default) or geometric."
    ),
]
Start = Annotated[
    float,
    Argument(
        within(-100, 100, "enter years from today, from -100 to T", years),
        "When averaging starts, in years. Negative: under way. Positive: not yet begun. Default 0.",
    ),
]
Fixings = Annotated[
    ArrayLike | None,
    Argument(
        lists.numbers("a count, a list of times, or rows of time and weight", lists.TIMES, lists.WEIGHTS),
        "Blank or 0: continuous. A lone whole number is a count of even fixings after start, the last at T. "
        "Otherwise times in years (negative: past; 2y is a time), with relative weights in an optional second column.",
        takes_range=True,
    ),
]
Past = Annotated[
    ArrayLike | None,
    Argument(
        lists.numbers("one number, or one row or column of prices", lists.PRICES),
        "What has fixed: the average so far, or one price per past fixing in date order. "
        "A fixing today is S unless there is one more price for it.",
        takes_range=True,
    ),
]
