"""The points of a smile, as screens head them: 72.5, 25P, ATM, 10RR."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.core.smile import Axis
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import headers, squeeze


class Pillar(NamedTuple):
    axis: Axis
    place: float
    role: str = "vol"  # or RR or BF, whose place is the delta of their call


UNSAID = "point"  # the heading of numbers that do not say what they are, and so are strikes
HEADINGS = "strike", "moneyness", "call delta", "put delta", "delta", UNSAID
ATM = Pillar(Axis.DELTA, 0.5)
_AT_THE_MONEY = re.compile(r"atmf?(v|vol|volatility)?|dns?|50(d|delta|δ)")
_KINDS = inputs.Words("P|put|puts", "C|call|calls", "RR|risk reversal|risky", "BF|fly|butterfly|FL")
_SIZE = r"(?P<size>\d{1,9}(?:\.\d+)?)%?(?:delta|d|δ)?"
_DELTAS = re.compile(rf"{_SIZE}(?P<kind>[a-z]+)"), re.compile(rf"(?P<kind>[a-z]+){_SIZE}")
_MOST_MONEYNESS = 20  # times the forward; more is a percentage
_DIGITS = 12  # to which a delta is rounded, so that 25P and 75C are one point


def heading_in(name: str, corner: Any) -> str:
    """What the corner of a grid says that its numbers are."""
    said = headers.phrase(corner)
    if re.search(r"\b(log|ln|offsets?|f k)\b", said):
        raise BadValue(f"{name} is by {inputs.shown(corner)}: give it by strike, strike over forward, or delta")
    if re.search(r"moneyness|\bk f\b|strike (over |to )?(forward|fwd)|of (forward|fwd)", said):
        return "moneyness"
    return next((heading for heading in HEADINGS if heading in said), UNSAID)


@lru_cache(1024)
def _delta_words(text: str) -> tuple[float, str] | None:
    """The size and the kind in 25P or RR10."""
    match = next(filter(None, (form.fullmatch(squeeze(text)) for form in _DELTAS)), None)
    return (float(match["size"]), _KINDS.known[match["kind"]]) if match and match["kind"] in _KINDS.known else None


def is_at_the_money(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_AT_THE_MONEY.fullmatch(squeeze(cell)))


def is_delta(cell: Any) -> bool:
    """Whether a cell is a delta in words."""
    return isinstance(cell, str) and (bool(_delta_words(cell)) or is_at_the_money(cell))


def is_point(cell: Any) -> bool:
    """In a file, a number may still have a decimal comma."""
    if isinstance(cell, str):
        return is_delta(cell) or bool(re.fullmatch(r"[\s+\-−$]*[\d.,' ]*\d\.?\s*%?\s*", cell))
    return inputs.attempted(inputs.number, cell) is not None


def pillars(name: str, points: list[tuple[str, Any]]) -> list[Pillar]:
    """For each heading and cell. They are read together, as one can show what another means."""
    numbers = [inputs.attempted(inputs.number, cell) or 0.0 for _, cell in points]
    is_signed = min(numbers) < 0  # so that a positive delta is a call's
    found = [
        _pillar(f"{name}'s column {shown(cell)}", "call delta" if said == "delta" and is_signed else said, cell)
        for said, cell in points
    ]
    by_axis = {pillar.axis: cell for pillar, (_, cell) in zip(found, points, strict=True)}
    if len(by_axis) > 1:
        both = " and ".join(f"{shown(cell)} (a {axis.value})" for axis, cell in by_axis.items())
        raise BadValue(f"{name} has columns {both}: keep to one axis")
    _check_not_strikes(name, [cell for _, cell in points])
    return found


def of_put(delta: float) -> float:
    """The call delta at the strike where a put's is this size."""
    return round(1 - delta, _DIGITS)


def shown(cell: Any) -> str:
    return inputs.shown(cell).strip("' ")


def _check_not_strikes(name: str, cells: list[Any]) -> None:
    """A leg is written 80C too. Puts and calls in one smile are each out of the money, so under 50 delta."""
    sized = {found: cell for cell in cells if isinstance(cell, str) and (found := _delta_words(cell))}
    if {"P", "C"} <= {kind for _, kind in sized} and (largest := max(sized))[0] > 50:
        raise BadValue(
            f"{name}'s column {shown(sized[largest])} could be a strike, or a delta that is in the money: head strikes "
            "with plain numbers, and deltas with the out-of-the-money option, such as 25P and 25C"
        )


def _pillar(where: str, heading: str, cell: Any) -> Pillar:
    inputs.pass_error(where, cell)
    if is_at_the_money(cell):
        return Pillar(Axis.MONEYNESS, 1.0) if heading == "moneyness" else ATM
    if isinstance(cell, str) and (words := _delta_words(cell)):
        return _of_words(where, *words)
    if (number := inputs.attempted(inputs.number, cell)) is None:
        raise BadValue(f"{where} is no strike and no delta: head it with a number, or as 25P, ATM, 25C, 25RR or 25BF")
    if heading.endswith("delta"):
        return _of_number(where, heading, number)
    if heading == "moneyness":
        if not 0 < number < _MOST_MONEYNESS:
            raise OutOfRange(f"{where} is no moneyness: enter strike over forward, such as 0.9 or 90%")
        return Pillar(Axis.MONEYNESS, number)
    if "%" in str(cell):
        raise BadValue(f"{where} could be a moneyness or a delta: put moneyness in the corner, or write 25P and 25C")
    return Pillar(Axis.STRIKE, number)


def _of_words(where: str, size: float, kind: str) -> Pillar:
    most = 100 if kind in ("P", "C") else 50
    if not 1 <= size < most:
        raise OutOfRange(f"{where} is no delta: enter one from 1 to under {most}, such as 25{kind}")
    place = of_put(size / 100) if kind == "P" else round(size / 100, _DIGITS)
    return Pillar(Axis.DELTA, place, "vol" if kind in ("P", "C") else kind)


def _of_number(where: str, heading: str, number: float) -> Pillar:
    """0.25 or 25; a negative one is a put's."""
    size = abs(number) if abs(number) > 1 else 100 * abs(number)
    pillar = _of_words(where, size, "P" if number < 0 or heading == "put delta" else "C")
    if heading == "delta" and pillar != ATM:
        raise BadValue(
            f"{where} could be a call's delta or a put's: write {size:g}C or {size:g}P, or head the deltas call delta "
            "or put delta"
        )
    return pillar
