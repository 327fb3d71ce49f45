"""The one Python process that prices for all documents. It ends when its input closes, so it ends with the office."""

from __future__ import annotations

import json
import os
import subprocess
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress

from .protocol import READY, CalcRequest

_ATTEMPTS = 2  # at a call: a process that has died gets one restart
_PAUSE_SECONDS = 10  # after a failed start, so that a thousand cells do not each wait for one
_OFFICES_OWN = "PYTHON", "LD_LIBRARY_PATH", "DYLD_"  # variables that would point our Python at the office's


class Child:
    """The server's process, which starts at the first call, and again if it dies."""

    def __init__(self, command: Sequence[str], environment: Mapping[str, str]) -> None:
        self.command = command
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith(_OFFICES_OWN)}
        self.environment.update(environment)
        self.process: subprocess.Popen[bytes] | None = None
        self.failure = ""  # why it last failed to start or to answer
        self.retry_at = 0.0  # the time before which no start is tried

    def ask(self, request: CalcRequest) -> object:
        """The server's answer; or, if there is none, #N/A and its reason, in the form that the server gives errors."""
        line = json.dumps(request).encode() + b"\n"
        for _ in range(_ATTEMPTS):
            if not self.process and time.monotonic() >= self.retry_at:
                self._start()
            if not self.process:
                break
            assert self.process.stdin
            assert self.process.stdout
            with suppress(OSError, ValueError):  # the pipe broke, or closed before a whole answer
                self.process.stdin.write(line)
                self.process.stdin.flush()
                return json.loads(self.process.stdout.readline())
            status = self.end()
            self.failure = f"it ended with status {status} during this call"
        return (
            '#N/A Python did not answer: close LibreOffice and run "python -m xlasian install"; if that is not enough, '
            f'"python -m xlasian doctor" ({self.failure})'
        )

    def end(self) -> int | None:
        """Kills the process, and returns its exit status; None if there is no process."""
        process, self.process = self.process, None
        if not process:
            return None
        with suppress(OSError), process:  # leaving this block closes its pipes
            process.kill()
        return process.wait()

    def _start(self) -> None:
        """Starts the process, and waits until it is ready. If it fails, there is no process, and `failure` says why."""
        try:
            self.process = subprocess.Popen(
                self.command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,  # until it is ready, so that we learn why it is not
                env=self.environment,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            self.failure = f"{self.command[0]}: {error.strerror}"
            return
        assert self.process.stdout
        self.failure = f"{self.command[0]} did not start"
        for line in self.process.stdout:
            words = line.decode(errors="replace").strip()
            if words == READY:
                return
            self.failure = words or self.failure
        self.end()
        self.retry_at = time.monotonic() + _PAUSE_SECONDS
