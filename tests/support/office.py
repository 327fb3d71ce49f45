"""A private LibreOffice on Linux, for the tests and the benchmarks. It never touches the user's own profile,
extensions or environment."""

import json
import os
import shutil
import signal
import subprocess
import sysconfig
import tempfile
import threading
import venv
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from xlasian.calc import office
from xlasian.setup import example

_SYSTEM_PYTHON = "/usr/bin/python3"
_MOST_SECONDS = 120  # for one order; a dialog would otherwise wait for ever


def is_available() -> bool:
    """Whether LibreOffice is here, and the system's Python can drive it."""
    if not shutil.which("soffice") or not Path(_SYSTEM_PYTHON).exists():
        return False
    return not subprocess.run([_SYSTEM_PYTHON, "-c", "import uno"]).returncode


class CommandResult(NamedTuple):
    """How a command ended."""

    status: int
    output: str  # its standard output, and then its standard error


class Sandbox:
    """A user with a new profile, in an active virtual environment that has our packages."""

    def __init__(self, folder: Path, runner: tuple[str, ...] = ()) -> None:
        self.folder = folder
        self.runner = runner  # a command that runs another as some other user
        self.python = folder / "venv" / "bin" / "python"
        venv.create(folder / "venv", symlinks=True)
        packages = next(folder.glob("venv/lib/*/site-packages"))
        (packages / "outer.pth").write_text(f"import site; site.addsitedir({sysconfig.get_path('purelib')!r})")
        self.private_variables = {
            "UserInstallation": (folder / "profile").as_uri(),
            "UNO_SHARED_PACKAGES_CACHE": (folder / "shared").as_uri(),
            "SAL_USE_VCLPLUGIN": "svp",  # draws to memory, but unlike --headless does not dismiss dialogs
            "LC_ALL": "C.UTF-8",
            "DISPLAY": "",
            "WAYLAND_DISPLAY": "",
        }

    def run(self, *command: str | Path, **variables: str) -> CommandResult:
        """Runs a command as from the user's shell, with these variables besides."""
        active = {"PATH": f"{self.python.parent}:{os.environ['PATH']}", "VIRTUAL_ENV": str(self.python.parents[1])}
        done = subprocess.run(
            [*self.runner, *command],
            env=os.environ | self.private_variables | active | variables,
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=2 * example.MOST_SECONDS,
        )
        return CommandResult(done.returncode, done.stdout + done.stderr)

    def xlasian(self, command: str, **variables: str) -> CommandResult:
        """Runs one of the package's commands."""
        return self.run(self.python, "-m", "xlasian", command, **variables)

    def install(self) -> "Sandbox":
        """Installs the add-in, and returns this user."""
        status, output = self.xlasian("install")
        if status:
            raise RuntimeError(output)
        return self

    def processes(self, word: str) -> list[int]:
        """The ids of the processes that were started in this sandbox and have the word in their command."""
        own_variable = f"={self.private_variables['UserInstallation']}\0".encode()
        process_ids = []
        for entry in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                is_ours = own_variable in (entry / "environ").read_bytes()
                if is_ours and word.encode() in (entry / "cmdline").read_bytes():
                    process_ids.append(int(entry.name))
        return process_ids

    def kill(self, word: str = "") -> None:
        """Kills this sandbox's processes that have the word in their command; with no word, all of them."""
        for process in self.processes(word):
            with suppress(ProcessLookupError):
                os.kill(process, signal.SIGKILL)  # type: ignore[attr-defined]

    @contextmanager
    def calc(self, bridge: Callable[..., Any] | None = None) -> Iterator[Any]:
        """Gives a running Calc, with the methods of office_driver.Driver. `bridge` answers calls from VBA."""
        with subprocess.Popen(
            [*self.runner, _SYSTEM_PYTHON, Path(__file__).with_name("office_driver.py")],
            env=office.environment() | self.private_variables,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        ) as driver:
            yield _Remote(driver, bridge, self.kill)
        if driver.returncode:
            raise RuntimeError(f"LibreOffice ended with status {driver.returncode}")


@contextmanager
def installed() -> Iterator[Sandbox]:
    """A user who has run `xlasian install`."""
    with tempfile.TemporaryDirectory() as scratch:
        yield Sandbox(Path(scratch)).install()


class _Remote:
    """Passes each call of a method on to the driver. `give_up` is called if one takes too long."""

    def __init__(
        self, driver: "subprocess.Popen[str]", bridge: Callable[..., Any] | None, give_up: Callable[[], None]
    ) -> None:
        self._driver = driver
        self._bridge = bridge
        self._give_up = give_up

    def __getattr__(self, method: str) -> Callable[..., Any]:
        return lambda *arguments: self._order(method, arguments)

    def __getitem__(self, place: str) -> Any:
        """One cell's value."""
        return self.rows(place)[0][0]

    def _order(self, method: str, arguments: tuple[object, ...]) -> Any:
        """The result of one of the driver's methods. Meanwhile the bridge answers any calls from VBA."""
        watchdog = threading.Timer(_MOST_SECONDS, self._give_up)
        watchdog.start()
        try:
            reply = self._exchange([method, arguments])
            while "call" in reply and self._bridge:
                reply = self._exchange(self._bridge(*reply["call"]))
        finally:
            watchdog.cancel()
        if "result" not in reply:
            raise RuntimeError(f"{method}{arguments} gave {reply}")
        return reply["result"]

    def _exchange(self, message: object) -> dict[str, Any]:
        """Sends the driver a line, and returns its next."""
        assert self._driver.stdout
        print(json.dumps(message, default=str), file=self._driver.stdin, flush=True)
        return json.loads(self._driver.stdout.readline())
