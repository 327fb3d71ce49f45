"""The days on which a price settles, which are not always the days on which its exchange opens."""

import re
from contextlib import suppress
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import Any

import numpy as np

from xlasian import reading
from xlasian.errors import BadValue
from xlasian.reading import dates
from xlasian.units import Array

Calendar = str | frozenset[int] | None  # a name, or the holidays themselves

EXCHANGES = reading.Words("CME|NYMEX|COMEX", "ICE|IFEU|ICE Futures Europe", "LME", "TARGET|TARGET2|ECB", "SGX")
# The New York Stock Exchange shut for a hurricane and two days of mourning, while NYMEX settled as usual.
_NYMEX_SETTLED = "2012-10-29", "2012-10-30", "2018-12-05", "2025-01-09"


@cache
def _holidays(name: str, year: int) -> frozenset[int]:
    import holidays

    market = {"CME": "NYSE", "ICE": "IFEU", "TARGET": "ECB"}.get(name)
    country, _, region = {"LME": "GB-ENG", "GB": "GB-ENG", "UK": "GB-ENG", "SGX": "SG"}.get(name, name).partition("-")
    found = (
        holidays.financial_holidays(market, years=year)
        if market
        else holidays.country_holidays(country, region or None, year)
    )
    if not found.start_year <= year <= found.end_year:
        raise BadValue(
            f"holidays is {name}, which is known from {found.start_year} to {found.end_year}: list the dates for {year}"
        )
    return frozenset(dates.to_serial(day) for day in found if name != "CME" or str(day) not in _NYMEX_SETTLED)


@lru_cache(256)
def _named(text: str) -> str:
    if name := EXCHANGES.known.get(reading.squeeze(text)):
        return name
    if re.fullmatch(r"[A-Z]{2,3}(-\w+)?", code := text.strip().upper()):
        with suppress(NotImplementedError):
            _holidays(code, 2026)
            return code
    nearest = get_close_matches(text.upper()[:40], EXCHANGES.choices, 1)
    hint = f"did you mean {nearest[0]}? Give" if nearest else "give"
    raise BadValue(
        f"holidays is {reading.shown(text)}: {hint} dates, {', '.join(EXCHANGES.choices)} or a country code such as US"
    )


def calendar(name: str, value: Any) -> Calendar:
    """A reader of a name, or of dates in any arrangement."""
    if isinstance(value, str) and value in EXCHANGES.choices:
        return value
    cells = [cell for row in reading.trimmed(value) for cell in row if not reading.is_blank(cell)]
    if len(cells) == 1 and isinstance(cells[0], str) and cells[0].strip()[0].isalpha() and not dates.is_date(cells[0]):
        return _named(cells[0])
    return frozenset(dates.day(name, cell) for cell in cells) or None


def closed(holidays: Calendar, first: int, last: int) -> frozenset[int]:
    if not isinstance(holidays, str):
        return holidays or frozenset()
    return frozenset().union(
        *(_holidays(holidays, year) for year in range(dates.to_date(first).year, dates.to_date(last).year + 1))
    )


@lru_cache(4096)
def business_days(first: int, last: int, holidays: Calendar) -> Array:
    """Shared between callers, so not to be changed."""
    shut = closed(holidays, first, last)
    weekdays = (day for day in range(first, last + 1) if day % 7 > 1)  # serial number 0 is a Saturday
    return np.array([day for day in weekdays if day not in shut], float)
