"""The commands, from a shell with a virtual environment active."""

import os
import subprocess
import time

import pytest

from xlasian.setup import example

INSTALLED = "**/uno_packages/**/settings.json"


@pytest.fixture
def user_with_id(new_user, require):
    """Makes a user with some id. Any but our own is taken on in a user namespace, which gives no new rights."""

    def make(uid):
        if (os.geteuid() == 0) == (uid == 0):
            return new_user()
        runner = "unshare", f"--map-user={uid}", f"--map-group={uid}"
        require(not subprocess.run([*runner, "true"]).returncode, "user namespaces")
        return new_user(*runner)

    return make


@pytest.mark.parametrize(("uid", "whom"), [(1000, "this user"), (0, "every user")])
def test_demo_doctor_and_uninstall(user_with_id, uid, whom):
    user = user_with_id(uid)
    status, output = user.xlasian("demo")
    assert (status, f"Calc for {whom}" in output, "5.57973" in output) == (0, True, True), output
    status, output = user.xlasian("doctor")
    assert (status, "Calc recalculates the example workbook" in output) == (0, True), output
    for _ in range(2):
        assert user.xlasian("uninstall")[0] == 0
    assert [*user.folder.rglob("xlasian*.pth"), *user.folder.glob(INSTALLED)] == []
    status, output = user.xlasian("doctor")
    assert (status, "not set up" in output) == (1, True), output


@pytest.fixture(scope="module")
def user(new_user):
    return new_user().install()


def test_calc_started_from_the_active_environment_is_live(user):
    status, output = user.run("soffice", "--headless", "--convert-to", "csv", example.copy_to(user.folder))
    assert status == 0, output
    assert example.LIVE in (user.folder / "xlasian.csv").read_text()


def test_other_spreadsheets_never_start_the_offices_python(user):
    """It could not start here, as in a shell with some other environment active."""
    (user.folder / "plain.csv").write_text("=1+1")
    status, output = user.run("soffice", "--headless", "--convert-to", "ods", "plain.csv", PYTHONHOME="/nowhere")
    assert (status, (user.folder / "plain.ods").exists()) == (0, True), output


def test_demo_opens_the_workbook_where_there_is_a_display(user):
    status, output = user.xlasian("demo", DISPLAY=":unused")
    try:
        assert (status, "up to date" in output, "Opening it" in output) == (0, True, True), output
        deadline = time.monotonic() + 120
        while not (user.folder / f".~lock.{example.NAME}#").exists():
            assert time.monotonic() < deadline
            time.sleep(0.1)
    finally:
        user.kill()


def test_doctor_is_not_fooled_by_stored_values(new_user):
    user = new_user().install()
    (settings,) = user.folder.glob(INSTALLED)
    settings.write_text(settings.read_text().replace("xlasian.calc.server", "xlasian.gone"))
    status, output = user.xlasian("doctor")
    assert (status, "FAILED  Calc workbook" in output) == (1, True), output
    assert int(output.partition("Calc workbook: ")[2].split()[0].replace(",", "")) > 2000
