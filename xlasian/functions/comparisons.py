"""ASIAN_COMPARE and ASIAN_CONVERGE: methods side by side, against the true price."""

from functools import partial
from typing import Annotated

from xlasian.calling.definition import Argument
from xlasian.calling.results import Table, TableCell
from xlasian.calling.worksheet import worksheet
from xlasian.core import in_years
from xlasian.core.applicability import applicable, check_applies
from xlasian.core.cost import Cost
from xlasian.core.job import Job, attempt
from xlasian.core.option import AverageKind, ExerciseStyle, OptionType, StrikeKind
from xlasian.core.resolved import resolve
from xlasian.errors import AsianError, OutOfRange
from xlasian.functions import arguments as arg
from xlasian.functions.trees import METHODS, Points, TreePast, TreeStart, TreeStyle
from xlasian.inputs import lists, whole
from xlasian.papers import lattice_methods
from xlasian.papers.lattice_methods import LATTICES, LatticeMethod
from xlasian.pricers import comparison
from xlasian.pricers.valuation import Valuation

StepCounts = Annotated[
    list[int], Argument(lists.one_list(whole(1), lists.STEPS), "A row or column of values of N.", takes_range=True)
]
TreeMethods = Annotated[
    list[LatticeMethod] | None,
    Argument(
        lists.one_list(METHODS, split=True),
        "Methods, in a range or with commas between. Default: window, linear and moon-kim, or the geometric ones.",
        takes_range=True,
    ),
]
_USUAL_METHODS = (  # for blank `methods`: those of them that price the option
    LatticeMethod.WINDOW,
    LatticeMethod.LINEAR,
    LatticeMethod.MOON_KIM,
    LatticeMethod.CHO_LEE,
    LatticeMethod.COMBINATORIAL,
)
_MAX_PRICES = 2000  # in a table of convergence, as each is planned before any is run


@worksheet
def compare(
    S: arg.Spot,
    K: arg.Strike,
    r: arg.Rate,
    sigma: arg.Volatility,
    T: arg.Expiry,
    call_put: arg.CallPut = OptionType.CALL,
    q: arg.Yield = 0.0,
    fixings: arg.Fixings = None,
    start: arg.Start = 0.0,
    past: arg.Past = None,
    style: arg.Style = ExerciseStyle.EUROPEAN,
    strike_type: arg.StrikeType = StrikeKind.FIXED,
    average: arg.Average = AverageKind.ARITHMETIC,
) -> Job[Table]:
    """Spills a header and a row for each method that applies: its price, its error against ASIAN_PRICE, that error in
    vol points, and milliseconds.

    The lattices take part, at N = 60, when the average is continuous and has begun. A method that would need over two
    seconds is left out. Vol points are the error over vega, and blank where there is no vega.

    Examples:
        =INDEX(ASIAN_COMPARE(100,100,0.05,0.3,1,"call",0,12),3,3)  ->  0.0435
    """
    option = in_years.option(
        K=K, T=T, call_put=call_put, fixings=fixings, start=start, style=style, strike_type=strike_type, average=average
    )
    market = in_years.market(S=S, r=r, sigma=sigma, q=q, past=past)
    comparing = comparison.job(Valuation.of(option, market))

    def run() -> Table:
        rows: list[list[TableCell]] = [
            [row.method, row.price, row.error, row.vol_points, 1000 * row.seconds] for row in comparing.run()
        ]
        return Table(["method", "price", "error", "vol points", "milliseconds"], rows)

    return Job(run, comparing.cost)


@worksheet
def converge(
    S: arg.Spot,
    K: arg.Strike,
    r: arg.Rate,
    sigma: arg.Volatility,
    T: arg.Expiry,
    steps: StepCounts,
    points: Points = None,
    style: TreeStyle = ExerciseStyle.EUROPEAN,
    methods: TreeMethods = None,
    call_put: arg.CallPut = OptionType.CALL,
    q: arg.Yield = 0.0,
    start: TreeStart = 0.0,
    past: TreePast = None,
    strike_type: arg.StrikeType = StrikeKind.FIXED,
    average: arg.Average = AverageKind.ARITHMETIC,
) -> Job[Table]:
    """Spills a header and a row for each N in steps: the lattice price by each method, and their limit, ASIAN_PRICE.

    A size that one method refuses spoils only that cell.

    Examples:
        =INDEX(ASIAN_CONVERGE(100,100,0.1,0.5,5,{10,20,30},,,"moon-kim"),3,2)  ->  28.4161
    """
    option = in_years.option(
        K=K, T=T, call_put=call_put, start=start, style=style, strike_type=strike_type, average=average
    )
    market = in_years.market(S=S, r=r, sigma=sigma, q=q, past=past)
    resolved = resolve(option, market)
    methods = methods or [method for method in applicable(LATTICES, resolved) if method in _USUAL_METHODS]
    for method in methods:
        check_applies(LATTICES, method, resolved)
    limit = Valuation.of(option, market)
    if (count := len(steps) * len(methods)) > _MAX_PRICES:
        raise OutOfRange(f"steps and methods make {count:,} prices: ask for at most {_MAX_PRICES:,}")

    def jobs_at(N: int) -> list[Job[float | AsianError]]:
        return [attempt(partial(lattice_methods.job, resolved, N, points, method)) for method in methods]

    job_rows = [jobs_at(N) for N in steps]
    cost = Cost(limit.cost().seconds + sum(job.cost.seconds for jobs in job_rows for job in jobs))
    if not cost.fits:
        cause = f"steps up to {max(steps)} by {', '.join(methods)}"
        raise cost.refusal(cause, "use fewer or smaller steps, or fewer methods")

    def run() -> Table:
        true_price = limit.price()
        rows = []
        for N, jobs in zip(steps, job_rows, strict=True):
            prices = [job.run() for job in jobs]
            rows.append([float(N), *prices, true_price])
        return Table(["N", *map(str, methods), "limit"], rows)

    return Job(run, cost)
