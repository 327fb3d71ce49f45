import pytest


@pytest.fixture(scope="session")
def running(new_user):
    with new_user().install().calc() as office:
        yield office


@pytest.fixture
def calc(running):
    """Calc with the installed add-in and nothing swapped, on a new spreadsheet."""
    running.open()
    yield running
    running.close()
