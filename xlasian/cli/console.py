"""What the commands tell the user: lines of text, failures, notes and progress.

A message may quote a file, so none is printed with a code that a terminal would obey.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import typer

from xlasian.errors import AsianError, SetupError

FAILED = 1  # the exit status


def printable(text: str) -> str:
    """The text with a space for each line end, control code and mark that turns the direction of writing."""
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)


def tell(*lines: str) -> None:
    """Prints each text as one line of standard error."""
    typer.echo("\n".join(map(printable, lines)), err=True)


def show(*lines: str) -> None:
    """Prints each text as one line of standard output."""
    typer.echo("\n".join(map(printable, lines)))


@contextmanager
def reporting_failures() -> Iterator[None]:
    """Ends the command with a message, and no traceback, on a failure that the user can put right."""
    try:
        yield
    except SetupError as error:  # which may have a line for each host, or quote another program
        tell(*str(error).splitlines())
        raise typer.Exit(FAILED) from None
    except (AsianError, OSError) as error:
        tell(error.text if isinstance(error, AsianError) else str(error))
        raise typer.Exit(FAILED) from None


@contextmanager
def printable_usage_errors() -> Iterator[None]:
    """Makes printable the message of a wrong command line, which typer prints itself and which quotes the arguments."""
    try:
        yield
    except Exception as error:  # its class is click's or private, by the release of typer
        if isinstance(message := vars(error).get("message"), str):
            vars(error)["message"] = "\n".join(map(printable, message.split("\n")))
        raise


@contextmanager
def reporting_notes() -> Iterator[None]:
    """Prints what is doubted or passed over, also where a refusal follows."""
    from xlasian.inputs import notes

    with notes.Collector() as noted:
        try:
            yield
        finally:
            for sentence in noted.sentences():
                tell(sentence)


@contextmanager
def progress_bar(is_wanted: bool = True) -> Iterator[Callable[[float], None]]:
    """Shows a bar, on a terminal only. Gives the function that sets the share of it that is done, from 0 to 1."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    console = Console(stderr=True)
    is_shown = is_wanted and console.is_terminal
    columns = BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True, disable=not is_shown) as bar:
        task = bar.add_task("", total=1)
        yield lambda share: bar.update(task, completed=share)
