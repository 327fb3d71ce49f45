"""The Examples sheet: tables of contracts, each priced in its own row beside its formula, and a column of strikes."""

from typing import NamedTuple

from workbook.kit import charts, look
from workbook.kit.charts import Frame, Scale, Series
from workbook.kit.formulas import Constant, Ref, call
from workbook.kit.input_cells import drop_down, input_column
from workbook.kit.look import AMOUNT, GENERAL, PRICE, SHORT_PERCENT
from workbook.kit.places import Cell
from workbook.kit.sheet import Sheet
from workbook.kit.spills import spill
from workbook.option_inputs import CALL_PUT, STRIKE_TYPE, STYLE

NAME = "Examples"
ABOUT = "A contract to a row, with its formula. Change any yellow cell. The headers are the names of the arguments."

_Terms = dict[str, Constant]  # by the name of the argument


class _Contract(NamedTuple):
    """One row of a table."""

    label: str
    function: str
    changes: _Terms  # to its table's terms


class _Table(NamedTuple):
    """Contracts that have the same columns."""

    title: str
    terms: _Terms  # a column for each, with its usual value
    contracts: list[_Contract]


class _WrittenTable(NamedTuple):
    """What the rest of the sheet needs of a table."""

    first_contract: dict[str, Ref]  # its input cells, by the name of the argument
    below: Cell


_BASIC_TERMS: _Terms = {"S": 50, "K": 50, "r": 0.1, "sigma": 0.4, "T": 1}
_SCHEDULE_TERMS: _Terms = {"call_put": "call", "q": 0, "fixings": 0, "start": 0, "past": None}
_LATTICE_TERMS: _Terms = {"N": 60, "points": None, "style": "European", "method": "window", "call_put": "call"}
_TRUE_PRICES = _Table(
    "The true price",
    _BASIC_TERMS | _SCHEDULE_TERMS | {"style": "European", "strike_type": "fixed"},
    [
        _Contract("A continuous average", "ASIAN_PRICE", {}),
        _Contract("Twelve monthly fixings", "ASIAN_PRICE", {"fixings": 12}),
        _Contract("A put, on a future", "ASIAN_PRICE", {"call_put": "put", "q": 0.1}),
        _Contract("Begun half a year ago", "ASIAN_PRICE", {"start": -0.5, "past": 48}),
        _Contract("The last quarter only", "ASIAN_PRICE", {"start": 0.75}),
        _Contract("A floating strike", "ASIAN_PRICE", {"strike_type": "floating"}),
        _Contract("American, monthly", "ASIAN_PRICE", {"fixings": 12, "style": "American"}),
    ],
)
_FORMULAS = _Table(
    "Formulas",
    _BASIC_TERMS | _SCHEDULE_TERMS,
    [
        _Contract("Turnbull-Wakeman", "ASIAN_TW", {}),
        _Contract("The same, monthly", "ASIAN_TW", {"fixings": 12}),
        _Contract("A geometric average", "ASIAN_GEO", {}),
    ],
)
_LATTICES = _Table(
    "Lattices",
    _BASIC_TERMS | _LATTICE_TERMS,
    [
        _Contract("As in the textbook", "ASIAN_TREE", {"points": 100, "method": "linear"}),
        _Contract("With no interpolation error", "ASIAN_TREE", {}),
        _Contract("American", "ASIAN_TREE", {"style": "American"}),
    ],
)
_CHOICES = {term.name: term.choices for term in (CALL_PUT, STYLE, STRIKE_TYPE)}
_PERCENTAGES = "r", "sigma", "q"
_STRIKES = range(34, 67, 4)
_FORMULA_HEADER = look.TEXT_HEADER._replace(indent=1)


def fill(sheet: Sheet) -> None:
    """Writes the tables one below another, and then the column of strikes."""
    top = sheet.add_columns(23, 8, 48)  # a label, a price and its formula
    sheet.add_columns(5, 5, 6, 6, 5, 7, 6, 9, 8, 7, 9, 10)  # the inputs
    true_prices = _put_table(sheet, top, _TRUE_PRICES)
    formulas = _put_table(sheet, true_prices.below, _FORMULAS)
    lattices = _put_table(sheet, formulas.below, _LATTICES)
    _put_strikes(sheet, lattices.below, {name: true_prices.first_contract[name] for name in _BASIC_TERMS})


def _put_table(sheet: Sheet, top: Cell, table: _Table) -> _WrittenTable:
    """Writes a header, a row for each contract, and a row that gives the reason for any price that is an error."""
    header = [table.title, "Price", "", *table.terms]
    first_label, first_price, first_formula, first_input, *_ = sheet.header(top, header, text_columns=1)
    sheet.put(first_formula.up(), "Formula", _FORMULA_HEADER)

    inputs_by_row, reasons = [], []
    for down, contract in enumerate(table.contracts):
        sheet.put(first_label.down(down), contract.label)
        inputs = _put_inputs(sheet, first_input.down(down), table.terms | contract.changes)
        formula = call(contract.function, **inputs)
        sheet.put(first_formula.down(down), f"={formula.text}", look.SMALL_NOTE)
        price = sheet.put(first_price.down(down), formula, look.MAIN_RESULT, PRICE)
        inputs_by_row.append(inputs)
        reasons.append(f'IF(ISERROR({price.text}),"{price.text}: "&ASIAN_WHY({price.text})&". ","")')

    reasons_cell = first_label.down(len(table.contracts))
    sheet.put(reasons_cell, Ref("&".join(reasons), ""), look.WARNING)
    return _WrittenTable(first_contract=inputs_by_row[0], below=reasons_cell.down())


def _put_inputs(sheet: Sheet, first: Cell, terms: _Terms) -> dict[str, Ref]:
    """Writes a contract's terms along its row, and returns their cells by the name of the argument."""
    inputs = {}
    for across, (name, value) in enumerate(terms.items()):
        cell = first.right(across)
        inputs[name] = sheet.put(cell, value, look.INPUT, SHORT_PERCENT if name in _PERCENTAGES else GENERAL)
        drop_down(sheet, cell, _CHOICES.get(name, ()))
    return inputs


def _put_strikes(sheet: Sheet, top: Cell, terms: dict[str, Ref]) -> None:
    """Writes a column of strikes, the one formula that prices them all on these terms, and a chart."""
    first_strike, first_price = sheet.header(top, ["A column of strikes", "Price"])
    formula_cell = first_price.right()
    formula_header = formula_cell.up()
    sheet.put(formula_header, "One formula, on the first row's market", _FORMULA_HEADER)
    strikes = input_column(sheet, first_strike, "example_strikes", _STRIKES, AMOUNT)
    formula = call("ASIAN_PRICE", **terms | {"K": strikes.ref})
    prices = spill(sheet, first_price, formula)
    sheet.put(formula_cell, f"={formula.text}", look.SMALL_NOTE)
    frame = Frame(formula_header.right(), width=440, height=200)
    charts.lines(sheet, frame, "Price against strike", Scale("Strike"), Scale("Price"), [Series(strikes, prices)])
