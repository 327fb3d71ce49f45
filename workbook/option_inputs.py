"""The inputs of an option that several sheets ask for."""

from workbook.kit.input_cells import Input
from workbook.kit.look import AMOUNT, COUNT, PERCENT, YEARS

CALL_PUT = Input("call_put", "Call or put", "call", choices=("call", "put"))
STYLE = Input("style", "Exercise", "European", choices=("European", "American"))
STRIKE_TYPE = Input("strike_type", "Strike type", "fixed", choices=("fixed", "floating"))
AVERAGE = Input("average", "Average", "arithmetic", choices=("arithmetic", "geometric"))


def basic_inputs(*, S: float, K: float, r: float, sigma: float, T: float) -> list[Input]:
    """The inputs that most sheets begin with, for a call with no yield."""
    return [
        Input("S", "Spot", S, AMOUNT),
        Input("K", "Strike", K, AMOUNT),
        Input("r", "Rate (a year)", r, PERCENT),
        Input("q", "Yield (a year)", 0, PERCENT),
        Input("sigma", "Volatility (a year)", sigma, PERCENT),
        Input("T", "Expiry (years)", T, YEARS),
        CALL_PUT,
    ]


def kind_inputs(*, fixings: int) -> list[Input]:
    """The inputs that say what kind of Asian option it is: its fixings, its exercise, its strike and its average."""
    return [Input("fixings", "Fixings (0: continuous)", fixings, COUNT), STYLE, STRIKE_TYPE, AVERAGE]
