"""The option on an average interest rate."""

from typing import Annotated, Any

import numpy as np

from xlasian import inputs
from xlasian.calling.definition import Argument
from xlasian.calling.results import Table
from xlasian.calling.worksheet import worksheet
from xlasian.core.job import Job
from xlasian.core.option import SIGNS, ExerciseStyle, OptionType
from xlasian.core.units import Array
from xlasian.errors import BadValue, OutOfRange
from xlasian.functions import arguments as arg
from xlasian.functions.trees import exercise_table
from xlasian.inputs import choices, lists
from xlasian.papers import short_rate
from xlasian.papers.kernels.rate_option import RateOption
from xlasian.pricers.rate_limit import limit_job

_LAYOUT = "one rate, or two or more rows of years and rate"


def _curve(name: str, value: Any) -> Array | None:
    found = lists.numbers(_LAYOUT, lists.TIMES, lists.RATES)(name, value)
    if found is None:
        return None
    rows = np.array([[0.0, found]]) if isinstance(found, float) else found[np.argsort(found[:, 0])]
    if rows.shape[1] != 2:
        raise BadValue(f"{name} is a list of {len(rows)} numbers: give {_LAYOUT}")
    if rows[0, 0] < 0 or rows[-1, 0] > 200 or not np.diff(rows[:, 0]).all():
        raise OutOfRange(f"{name} runs from {rows[0, 0]:g} to {rows[-1, 0]:g} years: give each once, from 0 to 200")
    inputs.rate(name, max(rows[:, 1], key=abs))
    return rows


ZeroCurve = Annotated[
    Array, Argument(_curve, f"Continuous zero rates: {_LAYOUT}, linear between and flat outside.", takes_range=True)
]
RateStrike = Annotated[float, Argument(inputs.rate, "Strike rate: 0.04 or 4%.")]
Reversion = Annotated[
    float, Argument(inputs.within(0, 100, "enter 0 to 100"), "Speed of mean reversion a year; may be 0.")
]
RateVolatility = Annotated[
    float,
    Argument(
        lambda name, value: inputs.volatility(name, inputs.rate(name, value)),
        "Volatility of the short rate, in rate units: 0.01 is 100 basis points a year.",
    ),
]
RateSteps = Annotated[
    int | None, Argument(inputs.whole(1), "Number of time steps. Blank: the limit, a continuous average.")
]
RateStyle = Annotated[
    ExerciseStyle, Argument(choices.STYLES, "European (default), or American: it pays on the average rate so far.")
]
Notional = Annotated[
    float, Argument(inputs.within(0, 1e100, "enter 0 or more"), "The amount on which the rate is paid. Default 100.")
]
Show = Annotated[
    str, Argument(inputs.Words("price", "exercise|map"), "price (default), or exercise for the early-exercise map.")
]


@worksheet
def rate(
    curve: ZeroCurve,
    K: RateStrike,
    a: Reversion,
    sigma: RateVolatility,
    T: arg.Expiry,
    N: RateSteps = None,
    style: RateStyle = ExerciseStyle.EUROPEAN,
    call_put: arg.CallPut = OptionType.CALL,
    notional: Notional = 100.0,
    show: Show = "price",
) -> Job[float | Table]:
    """An option on the average short rate under Hull-White: a call pays notional x (average rate - K). With N it is the
    lattice price; with N blank, the limit.

    The tree is fitted to the curve, and the average is of its N + 1 period rates. The early-exercise map needs
    N and is always of the American option. It is laid out as ASIAN_EXERCISE's, but its first column is each row's
    distance from the tree's central rate.

    Examples:
        =ASIAN_RATE(0.04,0.04,0.1,0.01,1,50,"American")  ->  0.240500
        =ASIAN_RATE({0,0.03;2,0.05},0.04,0.1,0.01,1,,"American")  ->  0.213
    """
    years, zeros = curve.T
    option = RateOption(years, zeros, K, a, sigma, T, SIGNS[call_put], style == ExerciseStyle.AMERICAN)
    if show == "price":
        job = limit_job(option) if N is None else short_rate.tree_job(option, N)
        return Job(lambda: notional * job.run(), job.cost)
    if N is None:
        raise BadValue("N is blank, but the exercise map is of a lattice: enter N, such as 30")
    mapped = short_rate.exercise_job(option, N)
    return Job(lambda: exercise_table("rate less centre", mapped.run(), T / N), mapped.cost)
