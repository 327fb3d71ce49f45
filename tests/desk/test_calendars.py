import pandas as pd
import pytest

import xlasian

# Weekdays with no settlement, by month and day. docs/sources.md gives the sources.
CLOSED = {
    ("CME", 2024): "01-01 01-15 02-19 03-29 05-27 06-19 07-04 09-02 11-28 12-25",
    ("NYMEX", 2025): "01-01 01-20 02-17 04-18 05-26 06-19 07-04 09-01 11-27 12-25",  # it settled on 9 January
    ("ICE", 2023): "01-02 04-07 12-25",
    ("LME", 2012): "01-02 04-06 04-09 05-07 06-04 06-05 08-27 12-25 12-26",
    ("gb", 2022): "01-03 04-15 04-18 05-02 06-02 06-03 08-29 09-19 12-26 12-27",
    ("TARGET", 2025): "01-01 04-18 04-21 05-01 12-25 12-26",
    ("SGX", 2024): "01-01 02-12 03-29 04-10 05-01 05-22 06-17 08-09 10-31 12-25",
    # Singapore announces its holidays a year or two ahead, and an old `holidays` package has only estimates of these.
    ("SGX", 2026): "01-01 02-17 02-18 04-03 05-01 05-27 06-01 08-10 11-09 12-25",
    ("SGX", 2027): "01-01 02-08 03-10 03-26 05-17 05-20 08-09 10-28",
}


@pytest.mark.parametrize(("name", "year"), CLOSED)
def test_a_calendar_leaves_out_the_days_with_no_settlement(name, year):
    fixings = xlasian.fixings("2000-01-03", f"{year}-01-01", f"{year}-12-31", 70, 70, 0, 0.3, holidays=name).index
    closed = sorted(set(pd.bdate_range(f"{year}-01-01", f"{year}-12-31").date) - set(fixings))
    assert " ".join(f"{day:%m-%d}" for day in closed) == CLOSED[name, year]


def test_a_year_that_a_calendar_does_not_cover_is_refused():
    with pytest.raises(xlasian.BadValue, match="list the dates for 2010"):
        xlasian.apo("2010-01-04", "2010-02-01", "2010-02-28", 70, 70, 0, 0.3, holidays="ICE")
