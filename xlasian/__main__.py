"""The `xlasian` command, as a shell starts it."""

import os
import signal
import sys
import threading
from contextlib import suppress

_INTERRUPTED = 130  # the status that shells give for Ctrl-C
_GRACE = 2.0  # seconds for tidying up after it


def _interrupt(number: int, frame: object) -> None:
    """Libraries turn a KeyboardInterrupt into other errors, swallow it, or wait on their threads. So from here on no
    traceback is printed, and the process ends soon whatever they do."""
    sys.excepthook = lambda *failure: os._exit(_INTERRUPTED)
    sys.unraisablehook = lambda failure: None
    threading.excepthook = lambda failure: None
    deadline = threading.Timer(_GRACE, os._exit, [_INTERRUPTED])
    deadline.daemon = True
    deadline.start()
    raise KeyboardInterrupt


def main() -> None:
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # a job in the background ignores it
        signal.signal(signal.SIGINT, _interrupt)
    with suppress(KeyboardInterrupt):
        from xlasian.cli.commands import app

        app(prog_name="xlasian")
    sys.exit(_INTERRUPTED)


if __name__ == "__main__":
    main()
