"""ASIAN_RATE: the option on an average interest rate, on a lattice or in the limit."""

from enum import StrEnum
from typing import Annotated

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
from xlasian.functions.exercise_table import exercise_table
from xlasian.inputs import choices, lists
from xlasian.papers import dai_lyuu_rates
from xlasian.papers.kernels.rate_option import RateOption
from xlasian.pricers.rate_limit import limit_job

_LAYOUT = "one rate, or two or more rows of years and rate"
_LONGEST_YEARS = 200  # of a zero curve
_read_numbers = lists.numbers(_LAYOUT, lists.TIMES, lists.RATES)


class RateOutput(StrEnum):
    """A value of ASIAN_RATE's `show`."""

    PRICE = "price"
    EXERCISE = "exercise"


def _read_curve(name: str, value: object) -> Array | None:
    """A zero curve as rows of years and rate, in order of years; None if it is blank. One rate is a flat curve.

    Refuses a plain list, years that repeat or are out of range, and a rate that looks like a percentage.
    """
    numbers = _read_numbers(name, value)
    if numbers is None:
        return None
    rows = np.array([[0.0, numbers]]) if isinstance(numbers, float) else numbers[np.argsort(numbers[:, 0])]
    if rows.shape[1] != 2:
        raise BadValue(f"{name} is a list of {len(rows)} numbers: give {_LAYOUT}")
    years, zeros = rows.T
    if years[0] < 0 or years[-1] > _LONGEST_YEARS or not np.diff(years).all():
        raise OutOfRange(
            f"{name} runs from {years[0]:g} to {years[-1]:g} years: give each once, from 0 to {_LONGEST_YEARS}"
        )
    inputs.rate(name, max(zeros, key=abs))  # refuses 4 that was meant for 4%
    return rows


def _read_rate_volatility(name: str, value: object) -> float:
    """A volatility in rate units. Refuses one below 0, and one of 100% or more as a rate would be refused."""
    return inputs.volatility(name, inputs.rate(name, value))


ZeroCurve = Annotated[
    Array,
    Argument(_read_curve, f"Continuous zero rates: {_LAYOUT}, linear between and flat outside.", takes_range=True),
]
RateStrike = Annotated[float, Argument(inputs.rate, "Strike rate: 0.04 or 4%.")]
Reversion = Annotated[
    float, Argument(inputs.within(0, 100, "enter 0 to 100"), "Speed of mean reversion a year; may be 0.")
]
RateVolatility = Annotated[
    float,
    Argument(_read_rate_volatility, "Volatility of the short rate, in rate units: 0.01 is 100 basis points a year."),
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
RateShow = Annotated[
    RateOutput,
    Argument(
        inputs.Words("price", "exercise|map", kind=RateOutput),
        "price (default), or exercise for the early-exercise map.",
    ),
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
    show: RateShow = RateOutput.PRICE,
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
    option = RateOption(years, zeros, K, a, sigma, T, sign=SIGNS[call_put], american=style == ExerciseStyle.AMERICAN)
    if show == RateOutput.PRICE:
        unit_job = limit_job(option) if N is None else dai_lyuu_rates.tree_job(option, N)
        return Job(lambda: notional * unit_job.run(), unit_job.cost)
    if N is None:
        raise BadValue("N is blank, but the exercise map is of a lattice: enter N, such as 30")
    map_job = dai_lyuu_rates.exercise_job(option, N)
    return Job(lambda: exercise_table("rate less centre", map_job.run(), T / N), map_job.cost)
