"""The `xlasian` command. Each one imports what it needs when it runs, so that `--help` answers at once."""

import re
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import TextIOWrapper
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

import xlasian
from xlasian.calling.catalog import DEFINITIONS
from xlasian.errors import AsianError, SetupError

if TYPE_CHECKING:
    from xlasian.setup.hosts import Host

app = typer.Typer(
    help="Asian option prices in Excel, in LibreOffice Calc and on the command line.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
_DEMO = {
    "True price": "=ASIAN_PRICE(50,50,10%,40%,1)",
    "Lattice, as in the textbook": '=ASIAN_TREE(50,50,10%,40%,1,60,100,"European","linear")',
    "Lattice, no interpolation error": "=ASIAN_TREE(50,50,10%,40%,1,60)",
    "Lattice, American": '=ASIAN_TREE(50,50,10%,40%,1,60,,"American")',
    "Turnbull-Wakeman": "=ASIAN_TW(50,50,10%,40%,1)",
    "Geometric average": "=ASIAN_GEO(50,50,10%,40%,1)",
}


def _version(is_asked: bool) -> None:
    if is_asked:
        typer.echo(f"xlasian {xlasian.__version__}")
        raise typer.Exit


@app.callback()
def _start(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Print the version.")] = False,
) -> None:
    # On Windows a pipe gets the ANSI code page, which cannot write every path or name.
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")


@contextmanager
def _reported() -> Iterator[None]:
    """A failure that the user can put right is a message and exit status 1, not a traceback."""
    try:
        yield
    except (AsianError, SetupError, OSError) as error:
        typer.echo(error.text if isinstance(error, AsianError) else str(error), err=True)
        raise typer.Exit(1) from None


@contextmanager
def _with_notes() -> Iterator[None]:
    """What the readers pass over goes to standard error, also where a refusal follows."""
    from xlasian.inputs import notes

    with notes.collected() as said:
        try:
            yield
        finally:
            for note in said:
                typer.echo(note, err=True)


def _show(result: Any) -> None:
    """For people on a terminal; in a pipe as CSV, with every digit."""
    from xlasian.cli import saving, terminal

    if isinstance(result, str):
        typer.echo(result, err=True)
    elif not isinstance(result, list):
        typer.echo(terminal.plain(result, sys.float_info.dig) if sys.stdout.isatty() else result)
    elif sys.stdout.isatty():
        typer.echo("\n".join(terminal.lines(result, shutil.get_terminal_size().columns)))
    else:
        saving.write_csv(sys.stdout, result)


@contextmanager
def _progress(is_long: bool = True) -> Iterator[Callable[[float], None]]:
    """A bar on a terminal. Gives the function that sets it to a share."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    console = Console(stderr=True)
    columns = BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True, disable=not (is_long and console.is_terminal)) as bar:
        task = bar.add_task("", total=1)
        yield lambda share: bar.update(task, completed=share)


def _compile(*formulas: str) -> list[Any]:
    """Compile every pricer, and give these formulas' results."""
    from xlasian.setup import compiling

    typer.echo("Compiling the pricers, so that no cell waits. The first time takes about a minute.", err=True)
    with _progress() as advance:
        return compiling.compile_all(advance, formulas)


def _in_each(hosts: "list[Host]", action: "Callable[[Host], str]") -> None:
    """One host's failure does not keep the other from its turn."""
    failures = []
    for host in hosts:
        try:
            typer.echo(action(host))
        except (SetupError, OSError) as error:
            failures.append(str(error))
    if failures:
        raise SetupError("\n".join(failures))


def _set_up() -> "list[Host]":
    """Install in the hosts that are here, and give them."""
    from xlasian.core.kernels import jit
    from xlasian.setup import hosts

    if trouble := jit.cache_trouble():
        typer.echo(trouble, err=True)
    _in_each(present := hosts.present(), lambda host: host.install())
    return present


@app.command()
def demo() -> None:
    """Price a few contracts, set the add-in up, and open a copy of the example workbook."""
    from xlasian.setup import example, hosts

    with _reported():
        prices = _compile(*_DEMO.values())
        typer.echo("A one-year call, spot and strike 50, rate 10%, volatility 40%:")
        for price, (label, text) in zip(prices, _DEMO.items(), strict=True):
            typer.echo(f"  {price:.5f}  {text:<58}{label}")
        path = example.copy_to(Path.cwd())
        typer.echo(f"The example workbook is {path}")
        if not (present := _set_up()):
            typer.echo(f"It holds stored values. {hosts.NEITHER}")
        elif present[0].show(path):
            typer.echo(f"Opening it in {present[0].name}. {present[0].macros}")
        else:
            typer.echo(f"It could not be shown here. Open it in {present[0].name} for live cells.")


@app.command()
def install() -> None:
    """Compile the pricers, and set the add-in up in Excel and LibreOffice Calc, whichever is here."""
    from xlasian.setup import hosts

    with _reported():
        _compile()
        if not _set_up():
            raise SetupError(f"The commands and the Python functions are ready. {hosts.NEITHER}")


@app.command()
def uninstall() -> None:
    """Remove the add-in and its settings. Workbooks are left alone."""
    from xlasian.setup import hosts

    with _reported():
        _in_each(hosts.possible(), lambda host: host.uninstall())
    typer.echo("To remove the package: python -m pip uninstall xlasian")


@app.command()
def doctor() -> None:
    """Check the install from end to end, and say how to fix what is wrong."""
    from xlasian.setup import hosts

    failed = False
    for finding in hosts.examine_all(_compile):
        typer.echo(f"{finding.outcome:<8}{finding.text}")
        failed |= finding.outcome == "FAILED"
    if failed:
        raise typer.Exit(1)


@app.command(context_settings={"ignore_unknown_options": True})
def call(
    function: Annotated[str, typer.Argument(help=", ".join(sorted(DEFINITIONS)))],
    arguments: Annotated[
        list[str] | None, typer.Argument(help='Values in order, then name=value. A range is "{1,2;3,4}".')
    ] = None,
) -> None:
    """Call a worksheet function: xlasian call ASIAN_TREE 50 50 10% 40% 1 60 100 style=American

    With no arguments, print the function's help.
    """
    from xlasian import inputs
    from xlasian.calling import cells

    known = inputs.Words(*(f"{name}|{name.removeprefix('ASIAN_')}" for name in DEFINITIONS))
    with _reported():
        definition = DEFINITIONS[known("function", function)]
    if not arguments:
        hints = "".join(f"\n  {each.name:<12} {each.help}" for each in definition.parameters)
        typer.echo(f"{definition.usage}\n{definition.summary}{hints}")
        return
    names = {inputs.squeeze(name): name for name in definition.positions}
    positional: list[Any] = []
    named: dict[str, Any] = {}
    for text in arguments:
        if match := re.fullmatch(r"-*([A-Za-z][\w-]*)=(.*)", text, re.DOTALL):
            if (name := names.get(inputs.squeeze(match[1]), match[1])) in named:
                raise typer.BadParameter(f"{name} is given twice")
            named[name] = inputs.literal(match[2])
        elif named:
            raise typer.BadParameter(f"{text} follows a named argument, so it needs a name too")
        else:
            positional.append(inputs.literal(text))
    with _with_notes():
        result = cells.call(definition, positional, named)
    _show(result)
    if any(inputs.error_code(cell) for row in inputs.as_block(result) for cell in row):
        raise typer.Exit(1)


@app.command()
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
    from xlasian.cli import book_output as report
    from xlasian.cli import saving
    from xlasian.desk.book import loading
    from xlasian.desk.book.book_pricing import Book
    from xlasian.inputs import notation

    given = {"trades": trades, "curves": curves, "past": past, "vols": vols}
    paths = {name: path for name, path in given.items() if path}
    for_people = saving.is_workbook(output) if output else sys.stdout.isatty()
    with _reported():
        if output:
            saving.check_output(output, paths.values())
        today = None if value_date is None else notation.stated_day("--value-date", value_date, dates)
        with _with_notes():
            tables = loading.load(paths, loading.Hints(decimal, dates, encoding))
            whole = Book(**tables, today=today)
        with _progress(is_long=sys.stderr.isatty() and whole.seconds() > 1) as advance:
            lines = whole.lines(for_people, lambda done: advance(done / whole.count))
        if output:
            saving.write(output, report.pages(lines))
        elif for_people:
            typer.echo("\n".join(report.text(lines, shutil.get_terminal_size().columns)))
        else:
            saving.write_csv(sys.stdout, report.rows(lines))
    if failed := [line for line in lines if line.has_failed]:
        label, *_, reason = failed[0].cells
        typer.echo(f"{len(failed)} of {whole.count} rows failed. The first is {label}: {reason}", err=True)
        raise typer.Exit(1)
