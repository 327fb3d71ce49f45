"""The `xlasian` command."""

import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from io import TextIOWrapper
from pathlib import Path
from typing import Annotated, Any, Literal

import typer
from rich.console import Console
from rich.progress import track
from rich.table import Table
from rich.text import Text

from xlasian import cells, example, formula, reading
from xlasian.desk import files
from xlasian.errors import AsianError
from xlasian.excel import doctor as checks
from xlasian.excel import install as setup
from xlasian.functions import DEFINITIONS, book_files, books

app = typer.Typer(
    help="Asian option prices in Excel cells and on the command line.", no_args_is_help=True, add_completion=False
)
_FUNCTIONS = reading.Words(*(f"{name}|{name.removeprefix('ASIAN_')}" for name in DEFINITIONS))
_DEMO = {
    "True price": "=ASIAN_PRICE(50,50,10%,40%,1)",
    "Lattice, as in the textbook": '=ASIAN_TREE(50,50,10%,40%,1,60,100,"European","linear")',
    "Lattice, no interpolation error": "=ASIAN_TREE(50,50,10%,40%,1,60)",
    "Lattice, American": '=ASIAN_TREE(50,50,10%,40%,1,60,,"American")',
    "Turnbull-Wakeman": "=ASIAN_TW(50,50,10%,40%,1)",
    "Geometric average": "=ASIAN_GEO(50,50,10%,40%,1)",
}


@app.callback()
def _start() -> None:
    # On Windows a pipe gets the ANSI code page, which cannot write every path or name.
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")


@contextmanager
def _reported() -> Iterator[None]:
    """A failure that the user can put right is a message and exit status 1, not a traceback."""
    try:
        yield
    except (AsianError, setup.SetupError, OSError) as error:
        typer.echo(error.text if isinstance(error, AsianError) else str(error), err=True)
        raise typer.Exit(1) from None


def _show(rows: reading.Rows) -> None:
    """A table on a terminal, CSV in a pipe."""
    if not sys.stdout.isatty():
        files.write_csv(sys.stdout, rows)
        return
    table = Table(show_header=False, box=None)
    for column in zip(*rows, strict=True):
        table.add_column(justify="right" if any(isinstance(cell, float) for cell in column) else "left")
    for row in rows:
        table.add_row(*(Text(f"{cell:,.7g}" if isinstance(cell, float) else str(cell)) for cell in row))
    Console(width=10_000).print(table)  # never squeezed, which would cut numbers


@app.command()
def demo() -> None:
    """Price a few contracts and copy the example workbook here. On Windows, also set the add-in up and open it."""
    typer.echo("A one-year call, spot and strike 50, rate 10%, volatility 40%. The first run compiles, once.")
    for label, text in _DEMO.items():
        typer.echo(f"  {formula.evaluate(text):.5f}  {text:<58}{label}")
    with _reported():
        path = example.copy_to(Path.cwd())
        typer.echo(f"The example workbook is {path}")
        if sys.platform == "win32":
            install()
            try:
                os.startfile(path)
            except OSError:
                typer.echo("No program here opens the workbook: live cells need desktop Excel.")
        else:
            typer.echo("It holds stored values. Live cells need Excel for Windows.")


@app.command()
def install() -> None:
    """Set the add-in up for this user."""
    with _reported():
        setup.require_windows()
        typer.echo("Setting the add-in up. Compiling the pricers can take a minute or two.")
        typer.echo(f"Installed {setup.install()}. Excel loads it when it next starts.")


@app.command()
def uninstall() -> None:
    """Remove the add-in and its settings. Workbooks are left alone."""
    with _reported():
        setup.uninstall()
    typer.echo("The add-in is removed. To remove the package too: python -m pip uninstall xlasian")


@app.command()
def doctor() -> None:
    """Check the install from end to end, and say how to fix what is wrong."""
    for passed, text in checks.examine():
        typer.echo(f"{'ok    ' if passed else 'FAILED'} {text}")
        if not passed:
            raise typer.Exit(1)


@app.command(context_settings={"ignore_unknown_options": True})
def call(
    function: Annotated[str, typer.Argument(help=", ".join(DEFINITIONS))],
    arguments: Annotated[
        list[str] | None, typer.Argument(help='Values in order, then name=value. A range is "{1,2;3,4}".')
    ] = None,
) -> None:
    """Call a worksheet function: xlasian call ASIAN_TREE 50 50 10% 40% 1 60 100 style=American

    With no arguments, print the function's help.
    """
    with _reported():
        definition = DEFINITIONS[_FUNCTIONS("function", function)]
    if not arguments:
        hints = "".join(f"\n  {each.name:<12} {each.help}" for each in definition.parameters)
        typer.echo(f"{definition.usage}\n{definition.summary}{hints}")
        return
    names = {reading.squeeze(name): name for name in definition.positions}
    positional: list[Any] = []
    named: dict[str, Any] = {}
    for text in arguments:
        if match := re.fullmatch(r"-*([A-Za-z][\w-]*)=(.*)", text, re.DOTALL):
            if (name := names.get(reading.squeeze(match[1]), match[1])) in named:
                raise typer.BadParameter(f"{name} is given twice")
            named[name] = reading.literal(match[2])
        elif named:
            raise typer.BadParameter(f"{text} follows a named argument, so it needs a name too")
        else:
            positional.append(reading.literal(text))
    result = cells.call(definition, positional, named)
    if isinstance(result, list):
        _show(result)
    else:
        typer.echo(result, err=isinstance(result, str))
    if any(reading.error_code(cell) for row in reading.as_rows(result) or [[result]] for cell in row):
        raise typer.Exit(1)


@app.command()
def book(
    trades: Annotated[
        Path, typer.Argument(help="CSV, TSV or xlsx. An xlsx may also hold sheets named curves and past.")
    ],
    curves: Annotated[Path | None, typer.Option(help="Rows of underlying, date, price and optionally vol.")] = None,
    past: Annotated[Path | None, typer.Option(help="Rows of underlying, date and price.")] = None,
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
    paths = {name: path for name, path in {"trades": trades, "curves": curves, "past": past}.items() if path}
    with _reported():
        if output:
            files.check_output(output, paths.values())
        tables, notes = book_files.load(paths, book_files.Hints(decimal, dates, encoding))
        for note in notes:
            typer.echo(note, err=True)
        whole = books.Book(tables["trades"], tables.get("curves"), tables.get("past"))
        results: Iterable[list[Any]] = whole.results()
        if (console := Console(stderr=True)).is_terminal and whole.seconds() > 1:
            results = track(results, "Pricing", whole.count, console=console, transient=True)
        # An error's reason stands once, in the row's status.
        rows = [
            [label, *(reading.error_code(cell) or cell for cell in cells), status] for label, *cells, status in results
        ]
        if output:
            files.write(output, [books.RESULTS, *rows])
        else:
            _show([books.RESULTS, *rows])
    if failed := [row for row in rows if isinstance(row[1], str)]:
        typer.echo(
            f"{len(failed)} of {whole.count} rows failed. The first is {failed[0][0]}: {failed[0][-1]}", err=True
        )
        raise typer.Exit(1)
