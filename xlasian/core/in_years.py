"""The option and the market of a function whose times are in years from today, as the papers' are."""

from xlasian.core import averaging
from xlasian.core.forwards import SpotForwards
from xlasian.core.history import History
from xlasian.core.market import NO_HISTORY, Market
from xlasian.core.option import SIGNS, AverageKind, ExerciseStyle, Option, OptionType, StrikeKind
from xlasian.core.units import Array
from xlasian.core.vols import FlatVol
from xlasian.errors import BadValue


def option(
    *,
    K: float | None,
    T: float,
    call_put: OptionType = OptionType.CALL,
    fixings: float | Array | None = None,
    start: float = 0.0,
    style: ExerciseStyle = ExerciseStyle.EUROPEAN,
    strike_type: StrikeKind = StrikeKind.FIXED,
    average: AverageKind = AverageKind.ARITHMETIC,
) -> Option:
    """The option with these terms, paid at T. Refuses a fixed strike that is blank."""
    is_floating = strike_type == StrikeKind.FLOATING
    strike = 0.0 if is_floating else K
    if strike is None:
        raise BadValue("K is blank: enter the strike, which only a floating strike goes without")
    is_american = style == ExerciseStyle.AMERICAN
    is_geometric = average == AverageKind.GEOMETRIC
    schedule = averaging.in_years(T, fixings, start)
    return Option(schedule, T, strike, SIGNS[call_put], is_american, is_floating, is_geometric)


def market(*, S: float, r: float, sigma: float, q: float = 0.0, past: float | Array | None = None) -> Market:
    """The Black-Scholes market of one spot. `past` is the average so far, or a price for each past fixing."""
    if past is None:
        history = NO_HISTORY
    else:
        history = History(in_order=[past] if isinstance(past, float | int) else past.ravel().tolist())
    return Market(SpotForwards(S, q), FlatVol(sigma), r, history)
