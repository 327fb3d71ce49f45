"""ASIAN_TREE and ASIAN_EXERCISE: the price on a lattice, and its early-exercise map."""

from typing import Annotated

from xlasian.calling.definition import Argument
from xlasian.calling.results import Table
from xlasian.calling.worksheet import worksheet
from xlasian.core import in_years
from xlasian.core.job import Job
from xlasian.core.option import AverageKind, ExerciseStyle, OptionType, StrikeKind
from xlasian.core.resolved import resolve
from xlasian.functions import arguments as arg
from xlasian.functions.exercise_table import exercise_table
from xlasian.inputs import Words, choices, number, whole, within
from xlasian.papers import lattice_methods
from xlasian.papers.lattice_methods import LatticeMethod

METHODS = Words(
    "window",
    "linear|lin",
    "log|logarithmic",
    "hull-white|HW",
    "forsyth|FVZ|Forsyth-Vetzal-Zvan",
    "moon-kim|MK",
    "costabile|CMR|Costabile-Massabo-Russo",
    "exact",
    "dai-lyuu|DL|integer",
    "cho-lee|CL",
    "combinatorial",
    kind=LatticeMethod,
)

Steps = Annotated[int, Argument(whole(1), "Number of time steps.")]
Points = Annotated[
    float | None,
    Argument(
        within(1e-12, 1e15, "enter a number above 0, or leave it blank"),
        "Averages kept at a node (hull-white: 1/h; forsyth: 500/alpha). Best left blank: under linear and log a fixed "
        "count overprices more and more as N grows.",
    ),
]
TreeStyle = Annotated[
    ExerciseStyle,
    Argument(choices.STYLES, "European (default), or American: exercised at any step, on the average so far."),
]
TreeMethod = Annotated[
    LatticeMethod | None,
    Argument(
        METHODS,
        f"{', '.join(METHODS.choices)}. Default: window; linear when points is given; cho-lee for a geometric average.",
    ),
]
TreeStart = Annotated[
    float,
    Argument(
        within(-100, 0, "a tree's averaging starts today or earlier, from -100 to 0 years"),
        "When averaging started, in years: 0 (default) or negative.",
    ),
]
TreePast = Annotated[float | None, Argument(number, "The average so far, when start is negative.")]


@worksheet
def tree(
    S: arg.Spot,
    K: arg.Strike,
    r: arg.Rate,
    sigma: arg.Volatility,
    T: arg.Expiry,
    N: Steps,
    points: Points = None,
    style: TreeStyle = ExerciseStyle.EUROPEAN,
    method: TreeMethod = None,
    call_put: arg.CallPut = OptionType.CALL,
    q: arg.Yield = 0.0,
    start: TreeStart = 0.0,
    past: TreePast = None,
    strike_type: arg.StrikeType = StrikeKind.FIXED,
    average: arg.Average = AverageKind.ARITHMETIC,
) -> Job[float]:
    """An Asian option on a lattice of N steps, by a published method, errors and all. A fixed count of points
    diverges as N grows: leave points blank for the lattice's own price.

    The average is of the N + 1 lattice prices, today's included. With `start` below 0, `past` counts as −start/Δt more
    of them. [Choosing a method](methods.md) describes each method and how it reads `points`.

    Examples:
        =ASIAN_TREE(50,50,0.1,0.4,1,60,100,"European","linear")  ->  5.57973
        =ASIAN_TREE(100,100,0.1,0.4,1,80,"","American","moon-kim")  ->  12.3523
        =ASIAN_TREE(50,50,0.1,0.4,1,14,"","European","exact")  ->  5.53466
        =ASIAN_TREE(50,50,0.1,0.3,1,30,,,"dai-lyuu")  ->  4.5243
        =ASIAN_TREE(100,100,0.1,0.2,1,200,,,"combinatorial",,,,,,"geometric")  ->  6.766658
    """
    option = in_years.option(
        K=K, T=T, call_put=call_put, start=start, style=style, strike_type=strike_type, average=average
    )
    market = in_years.market(S=S, r=r, sigma=sigma, q=q, past=past)
    return lattice_methods.job(resolve(option, market), N, points, method)


@worksheet
def exercise(
    S: arg.Spot,
    K: arg.Strike,
    r: arg.Rate,
    sigma: arg.Volatility,
    T: arg.Expiry,
    N: Steps,
    points: Points = None,
    method: TreeMethod = None,
    call_put: arg.CallPut = OptionType.CALL,
    q: arg.Yield = 0.0,
    start: TreeStart = 0.0,
    past: TreePast = None,
    strike_type: arg.StrikeType = StrikeKind.FIXED,
    average: arg.Average = AverageKind.ARITHMETIC,
) -> Job[Table]:
    """Spills the early-exercise map of the American option: at each node, the share of the probability there for which
    exercise is best. Time runs across and the spot up.

    The header holds the time of each step before expiry, and the first column the spot. A cell with no node is blank.
    The probability is of all paths to the node, whether or not they could have been exercised earlier.

    Examples:
        =INDEX(ASIAN_EXERCISE(50,50,0.1,0.4,1,12),12,11)  ->  0.14
        =INDEX(ASIAN_EXERCISE(50,50,0.1,0.4,1,12,,"exact"),12,11)  ->  0.14
        =INDEX(ASIAN_EXERCISE(50,50,0.1,0.4,1,12,,,,,,,,"geometric"),12,11)  ->  0.14
    """
    option = in_years.option(
        K=K, T=T, call_put=call_put, start=start, strike_type=strike_type, average=average, style=ExerciseStyle.AMERICAN
    )
    market = in_years.market(S=S, r=r, sigma=sigma, q=q, past=past)
    map_job = lattice_methods.exercise_job(resolve(option, market), N, points, method)
    return Job(lambda: exercise_table("spot", map_job.run(), T / N), map_job.cost)
