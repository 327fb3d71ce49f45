"""The check in Excel, against a stand-in for its object model. The other checks run under Wine."""

import threading
from types import SimpleNamespace
from unittest.mock import MagicMock, Mock

import pytest

from xlasian.errors import SetupError
from xlasian.excel import doctor, install
from xlasian.setup import example

NA, NAME = -2146826246, -2146826259  # as COM gives them


@pytest.fixture(scope="module")
def live():
    """The values of the example workbook once a host has calculated it."""
    return example.cell_values(example.shipped()) | {example.STATUS: example.LIVE}


@pytest.fixture
def excel(monkeypatch, tmp_path, live):
    """A stand-in for an Excel in which every cell is right."""
    monkeypatch.setenv("APPDATA", str(tmp_path))
    app = MagicMock()
    app.cells = {"A1": SimpleNamespace(Value2=5.579734), "A2": SimpleNamespace(Value2="No error.")}
    app.Workbooks.Add().Worksheets(1).Range = app.cells.get
    app.sheets = {}
    for name in {place.sheet for place in live}:  # each sheet's used range starts at B1
        rows = [[live.get((name, row, column)) for column in range(1, 30)] for row in range(300)]
        app.sheets[name] = SimpleNamespace(Name=name, UsedRange=SimpleNamespace(Row=1, Column=2, Value2=rows))
    app.Workbooks.Open.return_value.Worksheets = app.sheets.values()
    return app


def test_it_tries_the_add_in_and_then_the_whole_workbook(excel):
    kill = Mock()
    assert doctor.check_excel(excel, kill).startswith("Excel recalculates the example workbook")
    assert excel.cells["A1"].Formula == example.FORMULA
    opened = [call.args[0] for call in excel.Workbooks.Open.call_args_list]
    assert opened == [str(install.addin_path()), str(example.shipped())]
    excel.CalculateFull.assert_called_once()
    kill.assert_not_called()


@pytest.mark.parametrize(("value", "shown"), [(5.57974, "5.57974"), (NA, "'#N/A'"), (None, "None")])
def test_one_wrong_cell_of_the_workbook_is_named(excel, value, shown):
    excel.sheets["Examples"].UsedRange.Value2[18][1] = value
    with pytest.raises(SetupError, match=f"on Examples, in row 19 and column 3: {shown}, not 5.57973"):
        doctor.check_excel(excel, Mock())


@pytest.mark.parametrize(
    ("reason", "fix"),
    [
        ("Python did not answer (Could not activate Python COM server)", "Microsoft Store"),
        ("Python did not answer (could not load xlasian64.dll)", r"xlasian64.dll\)$"),
        (NAME, "Trust Center"),
    ],
)
def test_a_wrong_cell_comes_with_its_own_fix(excel, reason, fix):
    excel.cells["A1"].Value2, excel.cells["A2"].Value2 = NA, reason
    with pytest.raises(SetupError, match=fix):
        doctor.check_excel(excel, Mock())


def test_excel_is_closed_whatever_happens(excel):
    excel.Workbooks.Open.side_effect = OSError("blocked")
    with pytest.raises(OSError, match="blocked"):
        doctor.check_excel(excel, Mock())
    excel.Quit.assert_called_once()


def test_an_excel_held_by_a_dialog_is_ended(excel):
    ended = threading.Event()

    def wait_on_dialog():
        ended.wait(30)
        raise OSError("the RPC server is unavailable")

    excel.Calculate.side_effect = wait_on_dialog
    with pytest.raises(SetupError, match="did not answer"):
        doctor.check_excel(excel, ended.set, seconds=0.05)
