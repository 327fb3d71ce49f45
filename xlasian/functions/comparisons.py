"""Methods side by side, against the true price."""

from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from xlasian.calling.definition import Argument
from xlasian.calling.results import Table
from xlasian.calling.worksheet import worksheet
from xlasian.core.applicability import applicable, check_applies
from xlasian.core.contract import contract
from xlasian.core.job import Cost, Job, attempt
from xlasian.errors import OutOfRange
from xlasian.functions import arguments as arg
from xlasian.functions.trees import METHODS, Points, TreePast, TreeStart, TreeStyle
from xlasian.inputs import lists, whole
from xlasian.papers import lattice_methods
from xlasian.pricers import comparison


@worksheet
def compare(
    S: arg.Spot,
    K: arg.Strike,
    r: arg.Rate,
    sigma: arg.Volatility,
    T: arg.Expiry,
    call_put: arg.CallPut = "call",
    q: arg.Yield = 0.0,
    fixings: arg.Fixings = None,
    start: arg.Start = 0.0,
    past: arg.Past = None,
    style: arg.Style = "European",
    strike_type: arg.StrikeType = "fixed",
    average: arg.Average = "arithmetic",
) -> Job[Table]:
    """Spills a header and a row for each method that applies: its price, its error against ASIAN_PRICE, that error in
    vol points, and milliseconds.

    The lattices take part, at N = 60, when the average is continuous and has begun. A method that would need over two
    seconds is left out. Vol points are the error over vega, and blank where there is no vega.

    Examples:
        =INDEX(ASIAN_COMPARE(100,100,0.05,0.3,1,"call",0,12),3,3)  ->  0.0435
    """
    job = comparison.job(contract(**locals()).valuation())

    def run() -> Table:
        rows = [
            [
                each.method,
                each.price,
                each.error,
                "" if each.vol_points is None else each.vol_points,
                each.seconds * 1e3,
            ]
            for each in job.run()
        ]
        return Table(["method", "price", "error", "vol points", "milliseconds"], rows)

    return Job(run, job.seconds)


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
