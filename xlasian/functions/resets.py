"""ASIAN_RESET: the average reset option, on a lattice or in the limit."""

from typing import Annotated

from xlasian.calling.definition import Argument
from xlasian.calling.worksheet import worksheet
from xlasian.core import in_years
from xlasian.core.job import Job
from xlasian.core.option import ExerciseStyle, OptionType
from xlasian.core.resolved import resolve
from xlasian.core.units import Array
from xlasian.functions import arguments as arg
from xlasian.inputs import Words, choices, lists, whole
from xlasian.papers import reset_methods
from xlasian.papers.reset_methods import ResetMethod
from xlasian.pricers import reset_limit

Resets = Annotated[
    float | Array,
    Argument(
        lists.numbers("a count, or one row or column of times", lists.TIMES),
        "A lone whole number is a count of evenly spaced dates before T. Otherwise times in years; 2y is a time. "
        "On a lattice each moves to the nearest step.",
        takes_range=True,
    ),
]
FirstStrike = Annotated[float | None, Argument(arg.read_strike, "The strike until the first reset.")]
ResetSteps = Annotated[
    int | None,
    Argument(
        whole(1), "Number of time steps. Blank: the limit, with continuous averages; points and method are then unused."
    ),
]
ResetStyle = Annotated[
    ExerciseStyle,
    Argument(choices.STYLES, "European (default), or American: exercised at any time, at the strike then in force."),
]
ResetPoints = Annotated[
    int | None,
    Argument(
        whole(4),
        "Best left blank. For scaled, the number of averages kept; for kim-chang-byun and global, the grid points to "
        "one standard deviation.",
    ),
]
ResetTreeMethod = Annotated[
    ResetMethod,
    Argument(
        Words("scaled", "kim-chang-byun|KCB", "global", "exact", kind=ResetMethod),
        "The lattice's method: scaled (default), kim-chang-byun, global, or exact, which follows every path.",
    ),
]
Window = Annotated[
    int | None,
    Argument(
        whole(1),
        "How many of each period's last steps are averaged. Blank: all of them. 1: the plain reset option, whose "
        "strike resets to the day's spot.",
    ),
]


@worksheet
def reset(
    S: arg.Spot,
    K: FirstStrike,
    r: arg.Rate,
    sigma: arg.Volatility,
    T: arg.Expiry,
    N: ResetSteps,
    resets: Resets,
    points: ResetPoints = None,
    style: ResetStyle = ExerciseStyle.EUROPEAN,
    method: ResetTreeMethod = ResetMethod.SCALED,
    call_put: arg.CallPut = OptionType.CALL,
    q: arg.Yield = 0.0,
    window: Window = None,
) -> Job[float]:
    """The average reset option: at each reset date a call's strike falls, or a put's rises, to the average price since
    the last one, if that is better. With N it is the lattice price; with N blank, the limit.

    A call pays the spot less the strike then in force. A count of n resets divides T into n + 1 equal periods. On a
    lattice the earlier date's own price is not in the average, and a date halfway between two steps moves to the later.

    Examples:
        =ASIAN_RESET(100,100,0.05,0.3,1,,3)  ->  17.09
        =ASIAN_RESET(100,100,0.05,0.3,1,120,3)  ->  17.11
        =ASIAN_RESET(100,100,0.05,0.3,1,24,{0.25,0.5},,"American","kim-chang-byun","put")  ->  12.941
    """
    option = in_years.option(K=K, T=T, call_put=call_put, style=style)
    market = in_years.market(S=S, r=r, sigma=sigma, q=q)
    resolved = resolve(option, market)
    if N is None:
        return reset_limit.job(resolved, resets, window)
    return reset_methods.job(resolved, N, resets, window, points, method)
