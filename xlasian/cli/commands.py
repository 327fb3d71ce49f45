"""The `xlasian` command, and the list of its subcommands.

A subcommand's docstring is its help. Each imports what it needs when it runs, so that `--help` answers at once.
"""

import sys
from io import TextIOWrapper
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

import xlasian
from xlasian.cli import book_command, call_command, console, setup_commands


class _Commands(TyperGroup):
    """The subcommands, with any complaint about the command line made printable."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with console.printable_usage_errors():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with console.printable_usage_errors():
            return super().invoke(ctx)


app = typer.Typer(
    cls=_Commands,
    help="Asian option prices in Excel, in LibreOffice Calc and on the command line.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command()(setup_commands.demo)
app.command()(setup_commands.install)
app.command()(setup_commands.uninstall)
app.command()(setup_commands.doctor)
app.command(context_settings={"ignore_unknown_options": True})(call_command.call)  # so that -1% is a value
app.command()(book_command.book)


def _exit_with_version(is_asked: bool) -> None:
    if is_asked:
        console.show(f"xlasian {xlasian.__version__}")
        raise typer.Exit


@app.callback()
def _before_any_subcommand(
    version: Annotated[bool, typer.Option("--version", callback=_exit_with_version, help="Print the version.")] = False,
) -> None:
    """Makes the output UTF-8. On Windows a pipe gets the ANSI code page, which cannot write every path or name."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
