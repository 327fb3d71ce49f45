"""The arguments that several functions share, as annotations for their definitions.

Each holds the type that a definition's body gets, the reader that makes that from a cell or refuses it, and the help
that a user sees.
"""

from typing import Annotated

from xlasian.calling.definition import Argument
from xlasian.core.option import AverageKind, ExerciseStyle, OptionType, StrikeKind
from xlasian.core.units import Array
from xlasian.inputs import choices, lists, rate, volatility, within, years

# The least and the most that a price may be, so that its square and its cube are still within a float's range.
MIN_AMOUNT, MAX_AMOUNT = 1e-100, 1e100
MAX_YEARS = 100  # a longer time is more likely a count of days, typed by mistake

read_strike = within(0, MAX_AMOUNT, "enter a strike of 0 or more")

# The market
Spot = Annotated[
    float, Argument(within(MIN_AMOUNT, MAX_AMOUNT, "enter a price above 0"), "Spot price of the underlying.")
]
Rate = Annotated[float, Argument(rate, "Interest rate a year, continuously compounded: 0.05 or 5%.")]
Yield = Annotated[float, Argument(rate, "Continuous yield or foreign rate; equal to r for a future. Default 0.")]
Volatility = Annotated[float, Argument(volatility, "Volatility of the underlying a year: 0.3 or 30%.")]

# The option. A strike is None if it is blank, which `core.in_years.option` refuses unless the strike floats.
Strike = Annotated[
    float | None,
    Argument(read_strike, "Strike. With a floating strike it is not used, and may be blank."),
]
FixedStrike = Annotated[float | None, Argument(read_strike, "Strike.")]
Expiry = Annotated[
    float,
    Argument(
        within(0, MAX_YEARS, f"enter years to expiry, from 0 to {MAX_YEARS}", years),
        "Years from today to expiry and payment.",
    ),
]
CallPut = Annotated[
    OptionType, Argument(choices.OPTION_TYPES, "call (default) or put. A cap is a call, and a floor is a put.")
]
Style = Annotated[
    ExerciseStyle,
    Argument(
        choices.STYLES,
        "European (default) or American. An American option pays on the average so far, and with fixings is "
        "exercised only on their dates.",
    ),
]
StrikeType = Annotated[
    StrikeKind,
    Argument(
        choices.STRIKE_KINDS,
        "fixed (default; a call pays average - K) or floating (a call pays spot - average).",
    ),
]
Average = Annotated[
    AverageKind,
    Argument(choices.AVERAGE_KINDS, "The kind of average: arithmetic (default) or geometric."),
]

# When the average is taken, and what has fixed so far
Start = Annotated[
    float,
    Argument(
        within(-MAX_YEARS, MAX_YEARS, f"enter years from today, from -{MAX_YEARS} to T", years),
        "When averaging starts, in years. Negative: under way. Positive: not yet begun. Default 0.",
    ),
]
Fixings = Annotated[
    float | Array | None,
    Argument(
        lists.numbers("a count, a list of times, or rows of time and weight", lists.TIMES, lists.WEIGHTS),
        "Blank or 0: continuous. A lone whole number is a count of even fixings after start, the last at T. "
        "Otherwise times in years (negative: past; 2y is a time), with relative weights in an optional second column.",
        takes_range=True,
    ),
]
Past = Annotated[
    float | Array | None,
    Argument(
        lists.numbers("one number, or one row or column of prices", lists.PRICES),
        "What has fixed: the average so far, or one price per past fixing in date order. "
        "A fixing today is S unless there is one more price for it.",
        takes_range=True,
    ),
]
