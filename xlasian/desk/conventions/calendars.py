"""The days on which a price settles, which are not always the days on which its exchange opens."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import Any

import numpy as np

from xlasian import inputs
from xlasian.core.dates import to_date, to_serial
from xlasian.core.units import Array
from xlasian.errors import BadValue
from xlasian.inputs import dates, frames, lists, notes

Calendar = frozenset[str | int]  # the names of calendars, and other holidays

WEEKDAYS: Calendar = frozenset()
EXCHANGES = inputs.Words(
    "CME|NYMEX|COMEX", "ICE|IFEU|ICE Futures Europe", "LME", "TARGET|TARGET2|ECB", "SGX", "Baltic|Baltic Exchange"
)
_COUNTRIES = {"LME": "GB-ENG", "Baltic": "GB-ENG", "GB": "GB-ENG", "UK": "GB-ENG", "SGX": "SG"}
_NO_HOLIDAYS = "Weekdays"
_BALTIC_CLOSES = 24  # December; it publishes no index from the next day to the year's end
_NAMES = "name names holiday holidays description occasion event"
_JOINERS = re.compile(r"[,;+&]|\band\b|(?<=[A-Za-z])\s*/\s*(?=[A-Za-z])")
# The New York Stock Exchange shut for a hurricane and two days of mourning, while NYMEX settled as usual.
_NYMEX_SETTLED = "2012-10-29", "2012-10-30", "2018-12-05", "2025-01-09"


@cache
def _holidays(name: str, year: int) -> frozenset[int]:
    import holidays

    market = {"CME": "NYSE", "ICE": "IFEU", "TARGET": "ECB"}.get(name)
    country, _, region = _COUNTRIES.get(name, name).partition("-")
    found = (
        holidays.financial_holidays(market, years=year)
        if market
        else holidays.country_holidays(country, region or None, year)
    )
    if not found.start_year <= year <= found.end_year:
        raise BadValue(
            f"holidays is {name}, which is known from {found.start_year} to {found.end_year}: list the dates for {year}"
        )
    days = [day for day in found if name != "CME" or str(day) not in _NYMEX_SETTLED]
    if name == "Baltic":
        days += [date(year, 12, day) for day in range(_BALTIC_CLOSES + 1, 32)]
    return frozenset(map(to_serial, days))


@lru_cache(256)
def _named(text: str) -> str:
    if name := EXCHANGES.known.get(inputs.squeeze(text)):
        return name
    if re.fullmatch(r"[A-Z]{2,3}(-\w+)?", code := text.strip().upper()):
        with suppress(NotImplementedError):
            _holidays(code, 2026)
            return code
    nearest = get_close_matches(text.upper()[:40], EXCHANGES.choices, 1)
    hint = f"did you mean {nearest[0]}? Give" if nearest else "give"
    raise BadValue(
        f"holidays is {inputs.shown(text)}: {hint} dates, {', '.join(EXCHANGES.choices)} or a country code such as US"
    )


def calendar(name: str, value: Any) -> Calendar | None:
    """A reader of names and dates, in any arrangement. A day is a holiday if any of them makes it one."""
    if isinstance(value, str) and value in EXCHANGES.choices:
        return frozenset([value])
    found: set[str | int] = set()
    for cell in _cells(name, value):
        parts = _JOINERS.split(cell) if isinstance(cell, str) and not dates.is_date(cell) else [cell]
        for part in parts:
            is_name = isinstance(part, str) and part.strip()[:1].isalpha() and not dates.is_date(part)
            if not inputs.is_blank(part) and inputs.squeeze(str(part)) != _NO_HOLIDAYS.casefold():
                found.add(_named(part.strip()) if is_name else dates.day(name, part))
    return frozenset(found) or None


def _cells(name: str, value: Any) -> list[Any]:
    """A list of holidays may have a header, and under it a column of their names."""
    if isinstance(value, Mapping):  # of day and name, as the holidays package has them
        return list(value)
    if frames.is_dated(value) and not dates.is_date(inputs.as_block(value)[0][0]):
        return list(value.index)
    rows = inputs.trimmed(value)
    if frames.is_frame(value) and lists.header_places(list(value.columns), [lists.DAYS, _NAMES]):
        rows.insert(0, list(value.columns))
    if len(rows) > 1 and len(rows[0]) == 2 and (places := lists.header_places(rows[0], [lists.DAYS, _NAMES])):
        notes.ignored(name, "column", [rows[0][places[1]]])
        return [row[places[0]] for row in rows[1:]]
    cells = [cell for row in rows for cell in row if not inputs.is_blank(cell)]
    return cells[1:] if lists.header_places(cells[:1], [lists.DAYS]) else cells


def closed(holidays: Calendar, first: int, last: int) -> frozenset[int]:
    years = range(to_date(first).year, to_date(last).year + 1)
    named = (_holidays(each, year) for each in holidays if isinstance(each, str) for year in years)
    return frozenset(each for each in holidays if isinstance(each, int)).union(*named)


@lru_cache(4096)
def business_days(first: int, last: int, holidays: Calendar) -> Array:
    """Shared between callers, so not to be changed."""
    shut = closed(holidays, first, last)
    weekdays = (day for day in range(first, last + 1) if day % 7 > 1)  # serial number 0 is a Saturday
    return np.array([day for day in weekdays if day not in shut], float)


@lru_cache(4096)
def business_day(day: float, count: int, holidays: Calendar) -> int:
    """So many business days after a day, or before it if negative. At 0, the day itself."""
    found, step = int(day), 1 if count > 0 else -1
    for _ in range(abs(count)):
        found += step
        while not len(business_days(found, found, holidays)):
            found += step
    return found


def named(holidays: Calendar) -> str:
    """As text that `calendar` reads."""
    days = (str(to_date(each)) for each in sorted(each for each in holidays if isinstance(each, int)))
    return ", ".join([*sorted(each for each in holidays if isinstance(each, str)), *days]) or _NO_HOLIDAYS
