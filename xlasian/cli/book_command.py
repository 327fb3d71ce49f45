"""`xlasian book`: a file of trades, priced."""

import shutil
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from xlasian.cli import console

if TYPE_CHECKING:
    from xlasian.desk.book.results import BookResult
    from xlasian.desk.book.row_terms import RowTerms

_SECONDS_WORTH_A_BAR = 1.0


def book(
    trades: Annotated[
        Path, typer.Argument(help="CSV, TSV or xlsx. An xlsx may also hold sheets named curves, past and vols.")
    ],
    curves: Annotated[Path | None, typer.Option(help="Rows of underlying, date, price and optionally vol.")] = None,
    past: Annotated[Path | None, typer.Option(help="Rows of underlying, date and price; or of date and price.")] = None,
    vols: Annotated[
        Path | None, typer.Option(help="Smiles: rows of underlying, label, strike or delta, and vol.")
    ] = None,
    value_date: Annotated[str | None, typer.Option(help="For the rows that have none, such as 2027-02-04.")] = None,
    rate: Annotated[str | None, typer.Option(help="For the rows that have none, such as 4%.")] = None,
    columns: Annotated[
        Path | None, typer.Option(help="Two columns: a header of the trades, and one of our names or ignore.")
    ] = None,
    show: Annotated[
        Literal["trades", "terms", "hedge", "totals"],
        typer.Option(help="Each row's results, or its terms in words; or the hedge in lots, or totals, by underlying."),
    ] = "trades",
    strict: Annotated[bool, typer.Option("--strict", help="Make the exit status 1 for a doubt too.")] = False,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Write a .csv or .xlsx file.")] = None,
    decimal: Annotated[Literal["point", "comma"] | None, typer.Option(help="If the files leave it open.")] = None,
    dates: Annotated[
        Literal["day-first", "month-first"] | None, typer.Option(help="If the files leave it open.")
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(help="The code page of text that is not Unicode, such as cp1251.")
    ] = None,
) -> None:
    """Price a file of trades, with Greeks. The exit status is 1 if any row fails."""
    from xlasian import inputs
    from xlasian.cli import book_output, saving
    from xlasian.desk.book import loading
    from xlasian.desk.book.book_pricing import Book
    from xlasian.desk.book.row_arguments import BookDefaults
    from xlasian.desk.book.showing import BookOutput
    from xlasian.inputs import notation

    paths_or_none = {"trades": trades, "curves": curves, "past": past, "vols": vols}
    paths = {name: path for name, path in paths_or_none.items() if path}
    shown = BookOutput(show)
    is_for_people = saving.is_workbook(output) if output else sys.stdout.isatty()
    is_hedged = shown is BookOutput.HEDGE or (shown is BookOutput.TRADES and is_for_people)  # they get deltas too

    with console.reporting_failures():
        if output:
            saving.check_output(output, filter(None, (*paths.values(), columns)))
        defaults = BookDefaults(
            value_date=None if value_date is None else notation.stated_day("--value-date", value_date, dates),
            r=None if rate is None else inputs.rate("--rate", rate),
        )
        with console.reporting_notes():
            tables = loading.load(paths, loading.FileHints(decimal, dates, encoding, columns))
            whole_book = Book(tables["trades"], tables.get("curves"), tables.get("past"), tables.get("vols"), defaults)

        rows: Sequence[BookResult | RowTerms]
        if shown is BookOutput.TERMS:
            rows = terms = whole_book.terms()
            layout = book_output.of_terms(terms)
        else:
            is_bar_wanted = sys.stderr.isatty() and whole_book.seconds() > _SECONDS_WORTH_A_BAR
            with console.progress_bar(is_bar_wanted) as show_share:
                rows = results = whole_book.results(is_hedged, lambda done: show_share(done / whole_book.row_count))
            layout = book_output.of_results(results, shown)

        if output:
            saving.write(output, layout.pages())
        elif is_for_people:
            console.show(*layout.terminal_lines(shutil.get_terminal_size().columns))
        else:
            saving.write_csv(sys.stdout, layout.rows())
    _report(rows, strict)


def _report(rows: "Sequence[BookResult | RowTerms]", strict: bool) -> None:
    """Counts the rows that failed and those that are doubted, and ends the command with the exit status for them."""
    from xlasian.desk.book.results import FailedRow

    failed = [row for row in rows if isinstance(row, FailedRow)]
    doubted = [row for row in rows if not isinstance(row, FailedRow) and not row.is_plain]
    if doubted:
        first = doubted[0]
        console.tell(f"{len(doubted)} of {len(rows)} rows are doubted. The first is {first.label}: {first.status()}")
    if failed:
        console.tell(f"{len(failed)} of {len(rows)} rows failed. The first is {failed[0].label}: {failed[0].error}")
    if failed or (strict and doubted):
        raise typer.Exit(console.FAILED)
