"""The life of the Python process behind the cells."""

import time

import pytest

import xlasian

SERVER = "xlasian.calc.server"


@pytest.fixture(scope="module")
def user(new_user):
    return new_user().install()


def price(calc, K):
    """The value of a formula typed with this strike."""
    calc.type({"A1": f"=ASIAN_TW(50,{K},0.1,0.4,1)"})
    return calc["A1"]


def server_ends(user):
    """Whether the user's server is gone within half a minute."""
    for _ in range(300):
        if not user.processes(SERVER):
            return True
        time.sleep(0.1)
    return False


def test_one_serves_all_documents_restarts_when_killed_and_ends_with_the_office(user):
    with user.calc() as calc:
        calc.open()
        assert user.processes(SERVER) == []
        assert price(calc, 45) == xlasian.tw(50, 45, 0.1, 0.4, 1)
        (first,) = user.processes(SERVER)
        calc.open()
        assert price(calc, 50) == xlasian.tw(50, 50, 0.1, 0.4, 1)
        assert user.processes(SERVER) == [first]
        user.kill(SERVER)
        assert price(calc, 55) == xlasian.tw(50, 55, 0.1, 0.4, 1)
        (second,) = user.processes(SERVER)
        assert second != first
    assert server_ends(user)


def test_with_python_gone_cells_say_what_to_run_and_recover_when_it_is_back(user):
    with user.calc() as calc:
        calc.open()
        away = user.python.rename(user.python.with_name("away"))
        try:
            calc.type({"A1:A1000": [[f"=ASIAN_TW(50;{K};0.1;0.4;1)"] for K in range(1, 1001)], "B1": "=ASIAN_WHY(A9)"})
            assert calc.rows("A1:A1000") == [[{"error": "#N/A"}]] * 1000
            assert "python -m xlasian install" in calc["B1"]
            assert str(user.python) in calc["B1"]
        finally:
            away.rename(user.python)
        assert price(calc, 45) == xlasian.tw(50, 45, 0.1, 0.4, 1)
