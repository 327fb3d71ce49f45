"""`xlasian book`: a file of trades, priced."""

import shutil
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from xlasian.cli import console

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
    from xlasian.cli import book_output, saving
    from xlasian.desk.book import loading
    from xlasian.desk.book.book_pricing import Book
    from xlasian.desk.book.results import FailedRow
    from xlasian.inputs import notation

    paths_or_none = {"trades": trades, "curves": curves, "past": past, "vols": vols}
    paths = {name: path for name, path in paths_or_none.items() if path}
    is_for_people = saving.is_workbook(output) if output else sys.stdout.isatty()  # who also get delta by contract

    with console.reporting_failures():
        if output:
            saving.check_output(output, paths.values())
        today = None if value_date is None else notation.stated_day("--value-date", value_date, dates)
        with console.reporting_notes():
            tables = loading.load(paths, loading.FileHints(decimal, dates, encoding))
            whole_book = Book(tables["trades"], tables.get("curves"), tables.get("past"), tables.get("vols"), today)

        is_bar_wanted = sys.stderr.isatty() and whole_book.seconds() > _SECONDS_WORTH_A_BAR
        with console.progress_bar(is_bar_wanted) as show_share:
            results = whole_book.results(
                hedged=is_for_people, progress=lambda rows_done: show_share(rows_done / whole_book.row_count)
            )

        if output:
            saving.write(output, book_output.pages(results))
        elif is_for_people:
            console.show(*book_output.terminal_lines(results, shutil.get_terminal_size().columns))
        else:
            saving.write_csv(sys.stdout, book_output.rows(results))

    failures = [result for result in results if isinstance(result, FailedRow)]
    if failures:
        first = failures[0]
        console.tell(f"{len(failures)} of {len(results)} rows failed. The first is {first.label}: {first.error}")
        raise typer.Exit(console.FAILED)
