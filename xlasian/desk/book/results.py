"""What a book gives for each row, and its layout as cells."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlasian.calling.results import TableCell, shown_cell
from xlasian.core.forwards import Hedge
from xlasian.errors import AsianError, described
from xlasian.inputs.notes import Doubt

_FIGURES = ["price", "value", "delta", "gamma", "vega", "theta", "rho", "implied vol"]
RESULTS = ["id", *_FIGURES, "status"]  # the header of the cells

RowLabel = int | float | str  # a row's id, or else its number from 1


class RowBasis(NamedTuple):
    """The units of a row's results. A part that is not known is empty."""

    currency: str = ""
    measure: str = ""
    lot: float = 1.0  # in that measure, of the contracts that hedge it


def status(doubts: Sequence[object]) -> str:
    """The word ok, with any doubts."""
    return f"ok, but {'; '.join(map(str, doubts))}" if doubts else "ok"


class PricedRow(NamedTuple):
    """The results of a row that was priced. `price` is for one unit; `value` and the Greeks are for all it holds."""

    label: RowLabel
    price: float
    value: float
    delta: float
    gamma: float
    vega: float
    theta: float
    rho: float
    implied_vol: float | AsianError | None  # None if the row has no quote, and an error if no vol gives it
    doubts: Sequence[Doubt]
    underlying: object  # its cell
    basis: RowBasis
    hedges: Mapping[Hedge, float]  # its delta by contract; empty unless that was asked for

    @property
    def is_plain(self) -> bool:
        """Whether there is nothing to say of the row but that it is ok."""
        return not self.doubts and not isinstance(self.implied_vol, AsianError)

    def status(self) -> str:
        """The word ok, with any doubts, and the reason why a quote implies no vol."""
        if isinstance(self.implied_vol, AsianError):
            return status([*self.doubts, f"no implied vol: {self.implied_vol}"])
        return status(self.doubts)

    def cells(self) -> list[TableCell]:
        """The row's cells, under RESULTS."""
        vol = None if isinstance(self.implied_vol, AsianError) else self.implied_vol
        return [
            self.label,
            self.price,
            self.value,
            self.delta,
            self.gamma,
            self.vega,
            self.theta,
            self.rho,
            vol,
            self.status(),
        ]


class FailedRow(NamedTuple):
    """A row that could not be priced."""

    label: RowLabel
    error: AsianError
    underlying: object  # its cell

    def status(self) -> str:
        """The reason for the failure."""
        return str(self.error)

    def cells(self, code_alone: bool = False) -> list[TableCell]:
        """The row's cells, under RESULTS. In place of every figure is the error, as its code and reason or its code
        alone."""
        shown_error = self.error.code if code_alone else shown_cell(self.error)
        errors = [shown_error] * len(_FIGURES)
        return [self.label, *errors, self.status()]


BookResult = PricedRow | FailedRow


def kept_refusal(failure: Exception) -> AsianError:
    """Any failure as a refusal for a result to hold. It loses its traceback and its causes, which would keep the
    arrays of every failed row alive."""
    refusal = described(failure)
    refusal.__cause__ = refusal.__context__ = None
    return refusal.with_traceback(None)
