import os

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from tests.support import office
from xlasian.setup import compiling, example

MANY_TESTS = 1000

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
# Hypothesis mixes the constants of whatever source is loaded into its draws. Without this, a test's examples would
# change with every edit to the package, and with the tests that ran before it.
providers.is_local_module_file = lambda path: False


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    for item in items:
        if "require" in item.fixturenames:
            item.add_marker(pytest.mark.host)


@pytest.fixture(scope="session", autouse=True)
def compiled_on_all_cores(request):
    """A new clone's tests would otherwise compile on one. A few tests are quicker compiling just what they need."""
    if len(request.session.items) > MANY_TESTS:
        compiling.compile_all()


@pytest.fixture(scope="session")
def require():
    """Skip a test whose program is missing, except in CI, where that is a failure."""

    def check(present, what):
        if not present:
            (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"needs {what}")

    return check


@pytest.fixture(scope="session")
def new_user(require, tmp_path_factory):
    """Makes a user with a LibreOffice profile and a virtual environment of their own."""
    require(office.is_available(), "LibreOffice Calc and python3-uno")
    made = []

    def make(*runner):
        made.append(office.Sandbox(tmp_path_factory.mktemp("user"), runner))
        return made[-1]

    yield make
    for user in made:
        user.kill()


@pytest.fixture(scope="session")
def by_place():
    """Sheets of rows, by the places of their cells."""
    return lambda sheets: {
        example.WorkbookPlace(name, row, column): value
        for name, rows in sheets.items()
        for row, values in enumerate(rows)
        for column, value in enumerate(values)
    }


@pytest.fixture(scope="session")
def check_saved(by_place):
    """Files saved by earlier releases are never rebuilt. A price may have become more accurate, but no result may
    move."""

    def check(path, sheets):
        found = by_place(sheets)
        for place, value in example.cell_values(path).items():
            want = value if isinstance(value, str) else pytest.approx(float(value), rel=1e-3, abs=1e-3)
            assert place.sheet == "Start" or found[place] == want, place

    return check
