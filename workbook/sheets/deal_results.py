"""The Deal sheet's results, each with its unit, picked from the report."""

from typing import Any

from workbook.kit import COUNT, PERCENT, PRICE, Ref, Sheet, call
from workbook.sheets.deal_layout import LEG_ROWS, LEGS, REPORT_ROWS, WORKING
from xlasian.desk.conventions.terms import MARKETS

_UNITS = {"WTI": "bbl", "Brent": "bbl", "ULSD": "gal", "RBOB": "gal", "gasoil": "t", "iron ore": "t", "freight": "day"}
_UNITS |= {name: "t" for name in MARKETS if name.startswith("LME")}
_ZERO_COST = "zero-cost strike"
# By the report's own label: the number format, and what follows the number. {} is the market's unit.
_RESULTS = {
    "fair value": (PRICE, "per {}; if negative, the buyer is paid"),
    "quote - fair": (PRICE, "per {}, from the quote's middle"),
    # Not General: Calc 7.4 crashes if a cell with a conditional format inherits a number format while it is drawn.
    "verdict": (PRICE, "the structure as written, at the quote"),
    "implied vol": (PERCENT, "the one flat vol that meets the quote"),
    "vol points": ("0.00", "added to the smile, to meet the quote"),
    "swap price": (PRICE, "per {}, fixed days included"),
    _ZERO_COST: (PRICE, "of the last leg"),
    "value": (COUNT, "for all the lots"),
    "delta": (PRICE, "per {}, for a move of 1 in the curve"),
    "gamma": (PRICE, "delta's change, for the same move"),
    "vega": (PRICE, "per {} and vol point"),
    "theta": (PRICE, "per {} and calendar day"),
    "rho": (PRICE, "per {} and rate point"),
    "overnight": (PRICE, "per {}, by the next business day"),
}


def zero_cost(sheet: Sheet, terms: dict[str, Any], legs: Ref) -> Ref:
    """The legs as they were understood, with a ? for the last one's strike."""
    top = WORKING + REPORT_ROWS + 3
    sheet.header(top, 1, ["For zero cost", "type", "strike"])
    rows = []
    for place, (leg, following) in enumerate(zip(legs.value[1:], [*legs.value[2:], [""]], strict=True)):
        row = LEGS + 2 + place
        strike = "?" if leg[0] and not following[0] else leg[3]
        cells = [Ref(f"C{row}", leg[1]), Ref(f"D{row}", leg[2])]
        cells.append(Ref(f'IF(B{row}=B{LEGS + LEG_ROWS + 2},"?",E{row})', strike))
        rows.append([sheet.put(top + 1 + place, column, cell, "result").value for column, cell in enumerate(cells, 1)])
    found = call("ASIAN_DEAL", **terms | {"legs": sheet.area(top + 1, 1, rows)})
    return Ref(f'IFERROR({found.text},"none")', found.value)


def fill(sheet: Sheet, name: Ref, report: Ref, strike: Ref) -> dict[str, Ref]:
    """The report's rows, each in a place of its own."""
    units = ";".join(f'"{market}","{unit}"' for market, unit in _UNITS.items())
    sheet.put(WORKING + 10, 4, "priced per")
    unit = sheet.put(
        WORKING + 10, 5, Ref(f'IFERROR(VLOOKUP({name.text},{{{units}}},2,0),"unit")', _UNITS[name.value]), "result"
    )
    sheet.header(3, 4, ["Result", "", "", ""], left=1)
    found, values = {}, dict(report.value)

    def at(place: int) -> str:
        """A ? in the structure adds a second row. In Calc an add-in's text equals no other until it is joined to "",
        so VLOOKUP would find nothing."""
        shift = f'+(B{WORKING + 3}&""="strike")' if place else ""
        return f"INDEX({report.text},{place + 1}{shift},2)"

    for row, (label, (digits, words)) in enumerate(_RESULTS.items(), 4):
        value = strike if label == _ZERO_COST else Ref(at(list(values).index(label)), values[label])
        if label in ("implied vol", "vol points"):  # the report has an error there if no vol meets the quote
            value = value._replace(text=f'IF(AND({value.text}="",deal_quote<>""),"none",{value.text})')
        is_bold = label in ("fair value", "verdict")
        sheet.put(row, 4, label.capitalize(), bold=is_bold)
        found[label] = sheet.put(row, 5, value, "result", digits, bold=is_bold)
        with_unit = Ref('"' + words.format(f'"&{unit.text}&"') + '"', words.format(unit.value))
        sheet.put(row, 6, with_unit if "{}" in words else words, "note", indent=1, font_size=9)
    for word, colour in {"buy": "#D8EFD3", "sell": "#FDE9D9"}.items():
        look = {
            "type": "cell",
            "criteria": "==",
            "value": f'"{word}"',
            "format": sheet.book.add_format({"bg_color": colour}),
        }
        sheet.cells.conditional_format(found["verdict"].text, look)
    last = at(list(values).index(""))
    arbitrage = f'IFERROR(IF({last}="","","The smile allows an arbitrage: "&{last}&"."),"")'
    sheet.cells.merge_range(LEGS - 2, 1, LEGS - 1, 8, "")
    sheet.put(LEGS - 2, 1, Ref(arbitrage, ""), "warning", text_wrap=True, valign="top")
    sheet.reason(2, 1, f"B{WORKING + 2}")
    return found
