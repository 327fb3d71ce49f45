"""The lattice prices."""

import math
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from xlasian.calling.definition import Argument, Table
from xlasian.calling.worksheet import worksheet
from xlasian.core.contract import contract
from xlasian.core.job import Cost, Job, attempt
from xlasian.errors import OutOfRange
from xlasian.functions import arguments as arg
from xlasian.inputs import Words, lists, number, whole, within
from xlasian.papers import lattice_methods
from xlasian.papers.kernels.exercise_map import Map
from xlasian.pricers.plan import applicable, check_applies

_OTHER_FORMS = {
    "linear": "|lin",
    "log": "|logarithmic",
    "hull-white": "|HW",
    "forsyth": "|FVZ|Forsyth-Vetzal-Zvan",
    "moon-kim": "|MK",
    "dai-lyuu": "|DL|integer",
    "cho-lee": "|CL",
    "costabile": "|CMR|Costabile-Massabo-Russo",
}
METHODS = Words(*(name + _OTHER_FORMS.get(name, "") for name in lattice_methods.LATTICES))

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
    str, Argument(arg.STYLES, "European (default), or American: exercised at any step, on the average so far.")
]
TreeMethod = Annotated[
    str | None,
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
Sizes = Annotated[
    ArrayLike, Argument(lists.one_list(whole(1), lists.STEPS), "A row or column of values of N.", takes_range=True)
]
Methods = Annotated[
    str | list[str] | None,
    Argument(
        lists.one_list(METHODS, split=True),
        "Methods, in a range or with commas between. Default: window, linear and moon-kim, or the geometric ones.",
        takes_range=True,
    ),
]
_USUAL = "window", "linear", "moon-kim", "cho-lee", "combinatorial"
_MAX_PRICES = 2000  # in a table of convergence, as each is planned before any is run


@worksheet
def tree(
    S: arg.Spot,
    K: arg.Strike,
    r: arg.Rate,
    sigma: arg.Volatility,
    T: arg.Expiry,
    N: Steps,
    points: Points = None,
    style: TreeStyle = "European",
    method: TreeMethod = None,
    call_put: arg.CallPut = "call",
    q: arg.Yield = 0.0,
    start: TreeStart = 0.0,
    past: TreePast = None,
    strike_type: arg.StrikeType = "fixed",
    average: arg.Average = "arithmetic",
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
    return lattice_methods.job(contract(**locals()).resolved(), N, points, method)


@worksheet
def converge(
    S: arg.Spot,
    K: arg.Strike,
    r: arg.Rate,
    sigma: arg.Volatility,
    T: arg.Expiry,
    steps: Sizes,
    points: Points = None,
    style: TreeStyle = "European",
    methods: Methods = None,
    call_put: arg.CallPut = "call",
    q: arg.Yield = 0.0,
    start: TreeStart = 0.0,
    past: TreePast = None,
    strike_type: arg.StrikeType = "fixed",
    average: arg.Average = "arithmetic",
) -> Job[Table]:
    """Spills a header and a row for each N in steps: the lattice price by each method, and their limit, ASIAN_PRICE.

    A size that one method refuses spoils only that cell.

    Examples:
        =INDEX(ASIAN_CONVERGE(100,100,0.1,0.5,5,{10,20,30},,,"moon-kim"),3,2)  ->  28.4161
    """
    terms = contract(**locals())
    option = terms.resolved()
    names = list(methods or [name for name in applicable(lattice_methods.LATTICES, option) if name in _USUAL])
    for name in names:
        check_applies(lattice_methods.LATTICES, name, option)
    sizes = np.ravel(steps).tolist()
    limit = terms.valuation()
    if len(sizes) * len(names) > _MAX_PRICES:
        raise OutOfRange(f"steps and methods make {len(sizes) * len(names):,} prices: ask for at most {_MAX_PRICES:,}")
    jobs = [[attempt(lattice_methods.job, option, N, points, name) for name in names] for N in sizes]
    cost = Cost(limit.cost().seconds + sum(job.seconds for row in jobs for job in row))
    if not cost.fits:
        raise cost.refusal(
            f"steps up to {max(sizes)} by {', '.join(names)}", "use fewer or smaller steps, or fewer methods"
        )

    def run() -> Table:
        true = limit.price()
        rows = [[float(N), *(job.run() for job in row), true] for N, row in zip(sizes, jobs, strict=True)]
        return Table(["N", *names, "limit"], rows)

    return Job(run, cost.seconds)


def exercise_table(label: str, found: Map, dt: float) -> Table:
    """A column for each step before expiry, headed by its time, and a row for each height that a path reaches."""
    rows = [
        [height, *("" if math.isnan(share) else share for share in shares)]
        for height, shares in zip(found.heights.tolist(), found.shares.T.tolist(), strict=True)
        if not all(map(math.isnan, shares))
    ]
    return Table([label, *(level * dt for level in range(len(found.shares)))], rows[::-1])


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
    call_put: arg.CallPut = "call",
    q: arg.Yield = 0.0,
    start: TreeStart = 0.0,
    past: TreePast = None,
    strike_type: arg.StrikeType = "fixed",
    average: arg.Average = "arithmetic",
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
    option = contract(**locals(), style="American").resolved()
    job = lattice_methods.exercise_job(option, N, points, method)
    return Job(lambda: exercise_table("spot", job.run(), T / N), job.seconds)
