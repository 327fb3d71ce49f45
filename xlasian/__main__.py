"""The `xlasian` command, as a shell starts it."""

import os
import signal
import sys
import threading
from contextlib import suppress

_INTERRUPTED = 130  # the status that shells give for Ctrl-C
_SECONDS_TO_TIDY_UP = 2.0  # after Ctrl-C


def _on_interrupt(signal_number: int, frame: object) -> None:
    """Raises KeyboardInterrupt, and sees to it that the process ends soon, with no traceback. Libraries turn that
    exception into other errors, swallow it, or wait on their threads."""
    sys.excepthook = lambda *failure: os._exit(_INTERRUPTED)
    sys.unraisablehook = lambda failure: None
    threading.excepthook = lambda failure: None
    deadline = threading.Timer(_SECONDS_TO_TIDY_UP, os._exit, [_INTERRUPTED])
    deadline.daemon = True
    deadline.start()
    raise KeyboardInterrupt


def main() -> None:
    """Runs the command. Ctrl-C ends it quietly, even while it is still being imported."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # a job in the background ignores it
        signal.signal(signal.SIGINT, _on_interrupt)
    with suppress(KeyboardInterrupt):
        from xlasian.cli.commands import app

        app(prog_name="xlasian")  # this exits, unless it is interrupted
    sys.exit(_INTERRUPTED)


if __name__ == "__main__":
    main()
