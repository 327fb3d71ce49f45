import pytest


@pytest.fixture(scope="session")
def running(new_user):
    """One Calc for all the tests, with the add-in installed."""
    with new_user().install().calc() as office:
        yield office


@pytest.fixture
def calc(running):
    """Calc with the installed add-in and nothing swapped, on a new spreadsheet."""
    running.open()
    yield running
    running.close()
