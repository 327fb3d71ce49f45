"""Run by test_windows.py in Windows Python, from the folder of a user with an awkward name. The tests run in order."""

import contextlib
import io
import os
import subprocess
import sys
import winreg
from datetime import UTC, date, datetime
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace

import as_excel
import pytest
import pythoncom
import pywintypes
import win32file
import xlwings.udfs
from win32com.client import VARIANT

from xlasian import inputs, udfs
from xlasian.calling import examples
from xlasian.calling.catalog import DEFINITIONS
from xlasian.errors import SetupError
from xlasian.excel import connection, entry, install, policy, registry
from xlasian.setup import compiling

HOME = Path(__file__).parent
os.environ.update(APPDATA=str(HOME / "AppData" / "Roaming"), LOCALAPPDATA=str(HOME / "AppData" / "Local"))
NEIGHBOUR = r"Software\VB and VBA Program Settings\Another program"
OMITTED = VARIANT(pythoncom.VT_ERROR, -2147352572)  # DISP_E_PARAMNOTFOUND, which VBA sends for an argument left out
EXAMPLES = [example.formula for definition in DEFINITIONS.values() for example in definition.examples]


def command(name):
    """Runs one of our commands, and returns its exit status and its output."""
    done = subprocess.run(
        [sys.executable, "-m", "xlasian", name], capture_output=True, encoding="utf-8", stdin=subprocess.DEVNULL
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done.returncode, done.stdout + done.stderr


def files():
    """The content of every file in the user's AppData, by its path."""
    return {path: path.read_bytes() for path in (HOME / "AppData").rglob("*") if path.is_file()}


@contextlib.contextmanager
def registry_value(root, key, name, value):
    """Sets a value in the registry for the length of a `with` block."""
    with winreg.CreateKey(root, key) as handle:
        kind = {int: winreg.REG_DWORD, str: winreg.REG_SZ, bytes: winreg.REG_BINARY}[type(value)]
        winreg.SetValueEx(handle, name, 0, kind, value)
        try:
            yield
        finally:
            winreg.DeleteValue(handle, name)


@pytest.fixture(scope="module", autouse=True)
def users_files():
    """The user's own files and settings, beside ours."""
    install.addin_path().parent.mkdir(parents=True)
    install.dll_folder().parent.mkdir(parents=True)
    install.addin_path().with_name("PERSONAL.XLSB").write_text("the user's macros")
    winreg.SetValue(winreg.HKEY_CURRENT_USER, NEIGHBOUR, winreg.REG_SZ, "kept")
    return files()


def test_doctor_says_to_install_first():
    code, output = command("doctor")
    assert (code, "not set up" in output, "python -m xlasian install" in output) == (1, True, True)


def test_install_runs_twice_and_over_an_older_install(users_files):
    for path in install.our_files():
        path.parent.mkdir(exist_ok=True)
        path.write_text("an older version")
    registry.write_server_settings({"command": r'"C:\gone\pythonw.exe"', "retired": "setting"})
    assert "another Python" in command("doctor")[1]
    for _ in range(2):
        code, output = command("install")
        assert code == 0, output
        assert set(files()) == {*users_files, *install.our_files()}
    assert (registry.server_setting("retired"), b"an older version" in files().values()) == ("", False)


def test_doctor_prices_through_the_server():
    code, output = command("doctor")
    assert code == 0, output
    assert "The COM server gives 5.57973" in output
    assert "no cell was checked" in output


@pytest.mark.parametrize("name", ["install", "uninstall"])
def test_a_locked_add_in_changes_nothing(name):
    before = files(), registry.server_setting("command")
    flags = win32file.GENERIC_READ, win32file.FILE_SHARE_READ, None, win32file.OPEN_EXISTING, 0, None
    with contextlib.closing(win32file.CreateFile(str(install.addin_path()), *flags)):
        code, output = command(name)
    assert (code, "Close Excel" in output) == (1, True)
    assert (files(), registry.server_setting("command")) == before


def test_doctor_finds_a_stale_add_in_and_blocked_macros():
    content = install.addin_path().read_bytes()
    install.addin_path().write_text("damaged")
    assert "damaged or from another version" in command("doctor")[1]
    install.addin_path().write_bytes(content)
    with registry_value(winreg.HKEY_CURRENT_USER, r"Software\Microsoft\Office\16.0\Excel\Security", "VBAWarnings", 4):
        code, output = command("doctor")
    assert (code, "warning Policy" in output, "Trust Center" in output) == (0, True, True)


CHILDREN, WIN32 = policy.DEFENDER_RULES


@pytest.mark.parametrize(
    ("key", "name", "value", "stopped"),
    [
        (policy.GROUP_POLICY_KEY, CHILDREN.upper(), "1", "starting programs"),
        (policy.GROUP_POLICY_KEY, WIN32, "6", "calling Windows"),
        (policy.INTUNE_KEY, "ASRRules", f"{CHILDREN}=2|{WIN32.upper()}=1", "calling Windows"),
    ],
)
def test_a_defender_rule_that_blocks_is_found(key, name, value, stopped):
    with registry_value(winreg.HKEY_LOCAL_MACHINE, key, name, value), pytest.raises(SetupError, match=stopped):
        policy.check()
    with registry_value(winreg.HKEY_LOCAL_MACHINE, key, name, value[:-1] + "2"):  # audit only
        assert policy.check().startswith("nothing found")


def test_a_disabled_add_in_is_found():
    key = rf"Software\{policy.EXCEL_KEY}\Resiliency\DisabledItems"
    item = bytes(12) + str(install.addin_path()).upper().encode("utf-16-le")
    with registry_value(winreg.HKEY_CURRENT_USER, key, "1A2B", item), pytest.raises(SetupError, match="Disabled Items"):
        policy.check()


@pytest.mark.parametrize("platform", ["win-arm64", "win32"])
def test_another_kind_of_python_is_told_to_get_x64(platform, monkeypatch):
    monkeypatch.setattr("sysconfig.get_platform", lambda: platform)
    with pytest.raises(SetupError, match="Install x64 Python"):
        install.install()


def test_a_missing_c_runtime_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "numba", None)
    monkeypatch.setattr("ctypes.util.find_library", lambda name: None)
    with pytest.raises(SetupError, match="Redistributable"):
        compiling.compile_all()


class TestTheServer:
    """Calls to the installed COM server, which these tests share."""

    @pytest.fixture(scope="class")
    @classmethod
    def connected(cls):
        with connection.connect() as running_server:
            yield running_server

    def ask(self, connected, name, *values):
        return connected().CallUDF("xlasian.excel.entry", "call", (1, name, False, *values))

    @pytest.mark.parametrize("text", EXAMPLES)
    def test_every_function_answers_as_it_does_natively(self, connected, text):
        written = examples.parse(text)
        definition, values = written.definition, written.values
        values = [tuple(map(tuple, value)) if isinstance(value, list) else value for value in values]
        native = inputs.as_rows(result := entry.call(1, definition.name, False, *values)) or [[result]]
        columns = 4 if definition.name == "ASIAN_COMPARE" else None  # its last is a timing
        stock = connected().CallUDF("xlasian.udfs", definition.name, [value or OMITTED for value in values])
        for answer in self.ask(connected, definition.name, *values), stock:
            rows = inputs.as_rows(answer) or [[answer]]
            cells = [
                float((cell.date() - date(1899, 12, 30)).days) if isinstance(cell, datetime) else cell
                for row in rows
                for cell in row[:columns]
            ]
            assert cells == [cell for row in native for cell in row[:columns]]
        assert not inputs.error_code(native[0][0])

    def test_each_kind_of_argument_arrives(self, connected):
        def tw(K=50.0, *more):
            return self.ask(connected, "ASIAN_TW", 50.0, K, 0.1, 0.4, 1.0, *more)

        price, at_55 = udfs.ASIAN_TW(50, 50, 0.1, 0.4, 1), udfs.ASIAN_TW(50, 55, 0.1, 0.4, 1)
        assert (
            tw(50.0, OMITTED, None, "", VARIANT(pythoncom.VT_EMPTY, None))
            == tw(VARIANT(pythoncom.VT_CY, Decimal(50)))
            == price
        )
        assert tw(((50.0, 55.0),)) == tw((50.0, 55.0)) == (price, at_55)
        assert tw(((50.0,), (55.0,))) == ((price,), (at_55,))
        assert tw(((50.0, 55.0), (55.0, 50.0))) == ((price, at_55), (at_55, price))
        assert tw(True).startswith("#VALUE! K is TRUE")
        day = pywintypes.Time(datetime(2026, 12, 21, tzinfo=UTC))
        terms = 46419.0, 46446.0, 72.4, 73.0, 0.04, 0.34
        assert self.ask(connected, "ASIAN_APO", day, *terms) == udfs.ASIAN_APO("2026-12-21", *terms)
        trades = ("id", "S", "K", "r", "sigma", "T"), (HOME.name, 50.0, 50.0, 0.1, 0.4, 1.0)
        assert self.ask(connected, "ASIAN_BOOK", trades)[1][0] == HOME.name

    @pytest.mark.parametrize(("number", "code"), inputs.EXCEL_ERRORS.items())
    def test_a_real_error_is_never_read_as_a_blank(self, connected, number, code):
        error = as_excel.Variant(as_excel.ERROR, value=0x800A0000 + number)
        for more in [None, error], [None, None, as_excel.column([0.5, error])]:
            request = as_excel.array([1.0, "ASIAN_TW", 0.0, 50.0, 50.0, 0.1, 0.4, 1.0, *more])
            assert as_excel.call_udf(connected(), "xlasian.excel.entry", "call", request).startswith(f"{code} ")

    def test_a_reason_is_kept_for_the_cell_that_called(self, connected):
        def send(name, cell, *values):
            request = as_excel.array([2.0, name, 0.0, cell and as_excel.array(cell), *values])
            return as_excel.call_udf(connected(), "xlasian.excel.entry", "call", request)

        cell, error = ["Book1!Sheet1", 4.0, 2.0, "=ASIAN_TW(...)"], as_excel.Variant(as_excel.ERROR, 0x800A0000 + 2036)
        assert send("ASIAN_TW", cell, 50.0, 50.0, 0.1, 40.0, 1.0).startswith("#NUM! sigma")
        assert send("ASIAN_TW", None, 50.0, entry.SEVERAL_RANGES).startswith("#VALUE! argument 2")
        assert send("ASIAN_WHY", cell, error).startswith("sigma is 40")
        assert send("ASIAN_WHY", None, None).startswith("argument 2")
        assert send("ASIAN_WHY", [*cell[:3], ""], error).startswith("No reason")

    def test_all_callers_share_one_process_and_it_restarts_after_dying(self, connected):
        def process(server):
            server._FlagAsMethod("Eval", "Str")
            return int(server.Str(server.Eval("__import__('os').getpid()")))

        first = process(connected())
        assert process(connected()) == first != os.getpid()
        os.kill(first, 9)
        with connection.connect(restarts=1) as again:  # as the VBA does after a failed call
            assert process(again()) != first
            assert self.ask(again, "ASIAN_GEO", 100.0, 100.0, 0.1, 0.2, 1.0) == pytest.approx(6.769951, abs=1e-6)


def test_stock_xlwings_generates_its_own_wrappers():
    code = io.StringIO()
    xlwings.udfs.generate_vba_wrapper("xlasian.udfs", udfs, code, SimpleNamespace(Name="Book1.xlsm"))
    for name, definition in DEFINITIONS.items():
        assert (
            f"Function {name}({', '.join(f'Optional {argument}' for argument in definition.positions)})"
            in code.getvalue()
        )
    assert "Function ASIAN_WHY(Optional cell)" in code.getvalue()
    assert "CommandBars" not in code.getvalue()


def test_uninstall_leaves_nothing_of_ours_and_touches_nothing_else(users_files):
    # This process has loaded the DLL, as a running Excel would have. Windows allows renaming it out of the way.
    (install.dll_folder() / "xlasian64.dll").rename(HOME / "loaded.dll")
    (install.dll_folder() / "xlasian64.dll").write_bytes((HOME / "loaded.dll").read_bytes())
    for _ in range(2):
        assert command("uninstall")[0] == 0
    assert (files(), install.dll_folder().exists()) == (users_files, False)
    assert winreg.QueryValue(winreg.HKEY_CURRENT_USER, NEIGHBOUR) == "kept"
    with pytest.raises(FileNotFoundError):
        winreg.OpenKey(winreg.HKEY_CURRENT_USER, registry.OUR_KEY)
