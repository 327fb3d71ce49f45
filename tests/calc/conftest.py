import pytest


@pytest.fixture(scope="session")
def installed(new_user):
    """Makes a user who has run `xlasian install`."""

    def make():
        status, output = (user := new_user()).xlasian("install")
        assert status == 0, output
        return user

    return make


@pytest.fixture(scope="session")
def running(installed):
    with installed().calc() as office:
        yield office


@pytest.fixture
def calc(running):
    """Calc with the installed add-in and nothing swapped, on a new spreadsheet."""
    running.open()
    yield running
    running.close()
