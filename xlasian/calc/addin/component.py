"""The add-in as the office sees it: a method for each function, and a listener for files that open."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import date

import unohelper
from com.sun.star.document import XDocumentEventListener
from com.sun.star.util import XModifyListener
from org.xlasian import XFunctions

from . import formulas, months, opening, ranges, settings
from .child import Child
from .protocol import request
from .reasons import Reasons
from .survey import ArgumentSource, Judge, zero_of
from .values import UnoObject
from .zeros import Zero

_settings = settings.installed()
_child = Child(_settings.command, _settings.environment)
_reasons = Reasons(_settings.arguments, _settings.errors)
_watchers: dict[str, _Watcher] = {}  # by the id of an open document


class Functions(unohelper.Base, XFunctions):  # type: ignore[misc]
    """The worksheet functions. Those that price are added below, from the settings. Each returns rows."""

    def __init__(self, context: UnoObject) -> None:
        pass

    def ASIAN_WHY(self, model: UnoObject, cells: UnoObject) -> tuple[tuple[str]]:
        reason = _reasons.why(model, cells.getCellByPosition(0, 0))
        return ((reason,),)


class Opening(unohelper.Base, XDocumentEventListener):  # type: ignore[misc]
    """What Opening.bas calls when a spreadsheet that mentions our functions has opened."""

    def __init__(self, context: UnoObject) -> None:
        pass

    def documentEventOccured(self, event: UnoObject) -> None:
        opening.make_live(event.Source)


class _Watcher(unohelper.Base, XModifyListener):  # type: ignore[misc]
    """Holds a document's judges, one for each function, for as long as it is open, and tells them when it changes."""

    def __init__(self, model: UnoObject) -> None:
        self.model = model
        self.document_id = model.RuntimeUID
        self.judges = {
            name: Judge(model, name, len(arguments), _settings.month_is_not_day[name])
            for name, arguments in _settings.arguments.items()
        }
        model.addModifyListener(self)

    def modified(self, event: UnoObject) -> None:
        upheld = [judge.review() for judge in self.judges.values()]  # a list, as every judge must hear of the change
        if not all(upheld):
            self.model.calculateAll()

    def disposing(self, event: UnoObject) -> None:
        _watchers.pop(self.document_id, None)


def _method(name: str) -> Callable[..., object]:
    """The method of `Functions` for the pricing function of this name."""

    def call(self: Functions, model: UnoObject, *values: object) -> object:
        return _reasons.as_cells(name, values, _answer(model, name, values))

    return call


def _answer(model: UnoObject, name: str, values: Sequence[object]) -> object:
    """The server's answer to a call. A 0 that is a blank cell is sent as a blank, and a 1st that is formatted as a
    month is sent as that month."""
    shift = _serial_shift(model)
    sent = ranges.used_parts(values)
    zero_positions = [position for position in _settings.zero_is_not_blank[name] if values[position] == 0]
    first_days = {}
    for position in _settings.month_is_not_day[name]:
        if offsets := months.first_days(sent[position], shift):
            first_days[position] = offsets

    doubtful = []
    for position, sources in _sources(model, name, values, [*zero_positions, *first_days]).items():
        if position in zero_positions:
            zero = zero_of(sources)
            if zero == Zero.BLANK:
                sent[position] = None
            elif zero == Zero.EITHER:
                doubtful.append(position)
        else:
            formats = [source.formats for source in sources]
            month_cells = months.shown_as_months(first_days[position], values[position], formats)
            if month_cells is None:
                return _month_or_day_refusal(_settings.arguments[name][position])
            if month_cells:
                sent[position] = months.marked(sent[position], month_cells, _settings.month)
    return _child.ask(request(name, sent, shift, doubtful))


def _month_or_day_refusal(argument: str) -> str:
    return (
        f"#VALUE! {argument} could be a month or its 1st day, and Calc does not say which: "
        "type it as text, such as Mar27 or 2027-03-01"
    )


def _sources(
    model: UnoObject, name: str, values: Sequence[object], positions: list[int]
) -> dict[int, frozenset[ArgumentSource]]:
    """What may stand behind the value in each of these positions. A macro's call has no document, and so neither
    blanks nor formats: nothing is returned for it."""
    if not positions or not model:
        return {}
    document_id = model.RuntimeUID
    if document_id not in _watchers:
        _watchers[document_id] = _Watcher(model)
    return dict(zip(positions, _watchers[document_id].judges[name].sources(values, positions)))


def _serial_shift(model: UnoObject) -> int:
    """The days by which the document's serial numbers are less than in Excel's 1900 system."""
    if not model:
        return 0
    day_zero = model.NullDate
    return (date(day_zero.Year, day_zero.Month, day_zero.Day) - months.EPOCH).days


for _name in _settings.arguments:
    setattr(Functions, _name, _method(_name))

g_ImplementationHelper = unohelper.ImplementationHelper()  # the office looks for this name
g_ImplementationHelper.addImplementation(Functions, formulas.SERVICE, (formulas.SERVICE,))
g_ImplementationHelper.addImplementation(Opening, opening.SERVICE, (opening.SERVICE,))
