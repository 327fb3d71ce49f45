from workbook.kit import COUNT, DATE, PERCENT, PRICE, Ref, Sheet, call, serial
from workbook.sheets.quote import EXAMPLES

NAME = "Book"
ABOUT = "A table of trades, priced with Greeks in one call. Add rows in the yellow space. Market data is invented."
HEADER = [
    "id",
    "underlying",
    "value_date",
    "first_date",
    "last_date",
    "strike",
    "type",
    "vol",
    "rate",
    "holidays",
    "quantity",
    "quote",
]
DIGITS = ["General", "General", DATE, DATE, DATE, "#,##0.00", "General", PERCENT, PERCENT, "General", COUNT, PRICE]
TRADES = [
    ["WTI Feb call", "WTI", "2027-02-01", "2027-02-28", 73, "call", 0.34, 0.04, "CME", 25_000, 0.90],
    ["WTI Feb put", "WTI", "2027-02-01", "2027-02-28", 68.5, "put", 0.37, 0.04, "CME", -10_000, None],
    ["WTI Mar call", "WTI", "2027-03-01", "2027-03-31", 75, "call", 0.32, 0.04, "CME", 50_000, 1.60],
    ["Copper Apr put", "Copper", "2027-04-01", "2027-04-30", 9000, "put", 0.23, 0.04, "LME", 250, 290],
]
ROOM = 10


def _table(
    sheet: Sheet, top: int, column: int, name: str, header: list[str], rows: list[list[object]], digits: list[str]
) -> Ref:
    sheet.put(top - 1, column, name.title(), "heading")
    room = [[None] * len(header)] * (ROOM - len(rows))
    table = sheet.block(top, column, f"book_{name}", [header, *rows, *room], digits)
    sheet.header(top, column, header)
    return table


def fill(sheet: Sheet) -> None:
    sheet.widths(16, *[12] * 11, first=1)
    today, (_, forwards, past) = serial("2027-02-04"), EXAMPLES["Oil"]
    trades = [[*row[:2], today, serial(str(row[2])), serial(str(row[3])), *row[4:]] for row in TRADES]
    curves: list[list[object]] = [["WTI", serial(day), price] for day, price in forwards.items()]
    columns, digits = ["underlying", "date", "price"], ["General", DATE, "#,##0.00"]
    tables = {
        "trades": _table(sheet, 4, 1, "trades", HEADER, trades, DIGITS),
        "curves": _table(sheet, 31, 1, "curves", columns, [*curves, ["Copper", serial("2027-04-30"), 9150]], digits),
        "past": _table(
            sheet, 31, 5, "past", columns, [["WTI", serial(day), price] for day, price in past.items()], digits
        ),
    }
    sheet.put(17, 1, "Results", "heading")
    results = sheet.with_room(17, 2, call("ASIAN_BOOK", **tables), ROOM, header=True)
    sheet.spill(18, 1, results, ["General", PRICE, COUNT, *["#,##0.00"] * 5, PERCENT, "General"], header=True)
