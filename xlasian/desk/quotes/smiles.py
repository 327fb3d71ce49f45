"""Smiles as a screen lists them, checked, and laid out for the days that a deal has open."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from xlasian import inputs
from xlasian.core.forwards import Hedge
from xlasian.core.kernels.smile_reading import Knots, SmileRows
from xlasian.core.smile import Axis, Smile
from xlasian.core.units import Array
from xlasian.desk.conventions.terms import MarketTerms
from xlasian.desk.quotes import axes, by_label, smile_tables, tables
from xlasian.desk.quotes.axes import ATM, UNSAID, Pillar
from xlasian.desk.quotes.by_label import Label, Screen
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import Rows, frames

_FOR_ALL = SmileRows(np.array([math.inf]), np.zeros(1, np.int64), linear=False, shift=0.0)
_LONE_LABELS = "", "none", "vol", "vols", "volatility", "sigma", "iv"  # which on the only row mean all
_WIDE_SPREAD = 0.1  # an RR or a BF above both this and the ATM vol was typed in vol points
_SPIKE = 3  # wings that are all under that, and so many times lower than the ATM vol, are spreads to it
# Strikes all so many times above or below the forward are something else, or in other units.
_FAR_IF_UNSAID = 3
_FAR = 20
_USUAL_DELTAS = {10, 25, 50, 75, 90}


class _Quoted(NamedTuple):
    where: str  # its row and column
    vol: float


class Smiles(NamedTuple):
    name: str  # of the argument
    axis: Axis
    knots: Knots
    screen: Screen | None  # with the number of each label's smile, from 1; None if one smile is for all
    largest: _Quoted  # which is too large only under the lognormal model
    says_axis: bool

    @property
    def is_flat(self) -> bool:
        """Whether each has one point, so that its axis means nothing."""
        return len(self.knots.places) < len(self.knots.bounds)


def vols(name: str, value: Any) -> float | Screen | Smiles | None:
    """A reader of one vol, of rows of label and vol, or of a smile."""
    found = None if type(value) is float else smile_tables.records(name, value)
    if found and "underlying" in found.columns and len(set(found.cells(found.columns["underlying"]))) > 1:
        raise BadValue(f"{name} has smiles of several underlyings: give those of one")
    return of_quotes(name, smile_tables.quotes(found)) if found else by_label.vols(name, value)


def are_several(value: Any) -> bool:
    """Whether it is a row or a column of vols, each for a price of its own. A frame's row labelled all is not."""
    return by_label.are_several(value) and not (frames.is_frame(value) and list(value.index) == [smile_tables.ALL])


def of_quotes(name: str, quotes: Rows) -> Smiles | None:
    """A reader of rows of label, heading, point and vol. A label with no vol at all is as if it were not there."""
    points = list(dict.fromkeys((heading, point) for _, heading, point, _ in quotes))
    pillars = dict(zip(points, axes.pillars(name, points), strict=True)) if points else {}
    labels = _labels(name, list(dict.fromkeys(cell for cell, _, _, vol in quotes if not inputs.is_no_price(vol))))
    titles = {cell: "all" if label is None else tables.shown(label) for cell, label in labels.items()}
    columns = {point: axes.shown(point[1]) for point in points}
    smiles: dict[Label | None, dict[Pillar, _Quoted]] = defaultdict(dict)
    for cell, heading, point, vol in quotes:
        if inputs.is_no_price(vol):
            continue
        where = f"{name} in row {titles[cell]}, column {columns[heading, point]}"
        own, pillar = smiles[labels[cell]], pillars[heading, point]
        if pillar in own:
            raise BadValue(f"{where} repeats a {pillar.axis.value}, with {own[pillar].vol:g} and {vol}: keep one")
        own[pillar] = _Quoted(where, inputs.number(where, vol))
    if not smiles:
        return None

    by_place = [sorted(_plain(own).items()) for own in smiles.values()]
    places, found = np.array([point for own in by_place for point in own]).T.copy()
    numbered = [(label, float(number)) for number, label in enumerate(smiles, 1) if label is not None]
    return Smiles(
        name,
        axis=pillars[points[0]].axis,
        knots=Knots(np.cumsum([0, *map(len, by_place)], dtype=np.int64), places, found),
        screen=Screen(name, numbered) if numbered else None,
        largest=max((each for own in smiles.values() for each in own.values()), key=lambda each: each.vol),
        says_axis=points[0][0] != UNSAID,
    )


def _labels(name: str, cells: list[Any]) -> dict[Any, Label | None]:
    """None stands for all."""
    words = [inputs.squeeze(str(cell)) for cell in cells]
    if set(words) == {smile_tables.ALL} or (len(words) == 1 and words[0] in _LONE_LABELS):
        return dict.fromkeys(cells)
    if smile_tables.ALL in words:
        raise BadValue(f"{name} has a row for all, and other rows too: give one smile for all, or one for each")
    if any(map(inputs.is_blank, cells)):
        raise BadValue(f"{name} has a row with no label: enter its contract, month or date")
    return {cell: by_label.any_label(name, cell) for cell in cells}


def _plain(quoted: dict[Pillar, _Quoted]) -> dict[float, float]:
    """Vols by place: call = ATM + BF + RR/2, and put = ATM + BF − RR/2."""
    found = {pillar.place: each for pillar, each in quoted.items() if pillar.role == "vol"}
    for pillar, (where, spread) in quoted.items():
        if pillar.role == "vol":
            continue
        reversal, fly = (quoted.get(pillar._replace(role=role)) for role in ("RR", "BF"))
        if ATM not in quoted or not reversal or not fly:
            missing = "ATM" if ATM not in quoted else f"{100 * pillar.place:g}{'BF' if reversal else 'RR'}"
            raise BadValue(f"{where} has no {missing} beside it: enter that, or leave both blank")
        if abs(spread) > max(quoted[ATM].vol, _WIDE_SPREAD):
            raise OutOfRange(f"{where} is {spread:g}, more than ATM: enter {spread / 100:g} or {spread:g}%")
        if pillar.role == "RR":
            for place, side in (pillar.place, 1), (axes.of_put(pillar.place), -1):
                if place in found:
                    raise BadValue(f"{where} repeats a delta that has a vol of its own: keep one")
                found[place] = _Quoted(where, quoted[ATM].vol + fly.vol + side * spread / 2)
    _check_vols(list(found.values()), quoted.get(ATM))
    return {place: each.vol for place, each in found.items()}


def _check_vols(points: list[_Quoted], at_the_money: _Quoted | None) -> None:
    where, lowest = min(points, key=lambda each: each.vol)
    wings = [each.vol for each in points if each is not at_the_money]
    if at_the_money and wings and max(wings) < min(_WIDE_SPREAD, at_the_money.vol / _SPIKE):
        raise BadValue(f"{where} is {lowest:g}, which could be a vol or a spread to ATM: enter the whole vol")
    if lowest <= 0 and any(each.vol for each in points):
        raise OutOfRange(f"{where} gives a vol of {lowest:g}: enter one above 0, or leave it blank if it is not quoted")


def laid_out(given: Smiles, served: Sequence[Hedge], terms: MarketTerms, open_days: Array, today: int) -> Smile:
    rows = _FOR_ALL
    if given.screen:
        days, numbers, linear, _ = by_label.vol_table(given.screen, served, terms, open_days, today)
        rows = SmileRows(days, numbers.astype(np.int64) - 1, linear, shift=0.0)
    return Smile(Axis.STRIKE if given.is_flat else given.axis, given.knots, rows, given.name)


def check_fits(given: Smiles, forward: float, normal: bool) -> None:
    """With the model, and with the level of the forwards."""
    if not normal:
        inputs.volatility(*given.largest)
    elif given.axis is not Axis.STRIKE and not given.is_flat:
        raise BadValue(f"{given.name} is by {given.axis.value}, but under the normal model a smile is by strike")
    if normal or given.is_flat or given.axis is not Axis.STRIKE:
        return
    strikes = set(given.knots.places.tolist())
    low, high = min(strikes), max(strikes)
    far = _FAR if given.says_axis else _FAR_IF_UNSAID
    is_far = low <= 0 or (forward > 0 and not low / far < forward < high * far)
    are_percentages = 100 in strikes and not low <= forward <= high
    are_deltas = strikes >= _USUAL_DELTAS and high < 100
    if is_far or (not given.says_axis and (are_percentages or are_deltas)):
        raise OutOfRange(
            f"{given.name} has strikes from {low:g} to {high:g}, but the forward is {forward:.6g}, so they could be "
            "something else: check their units, and put strike, moneyness or call delta in the corner"
        )
