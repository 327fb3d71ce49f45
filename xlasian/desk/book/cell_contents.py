"""What a cell holds, where no heading says how to read it. A text is taken in every way that a file could mean it."""

import re
from numbers import Real

from xlasian import inputs
from xlasian.core.dates import first_day, last_day
from xlasian.inputs import dates, months, written_numbers, written_units

_NUMBER_AND_UNIT = re.compile(r"(?P<number>[^A-Za-z]{1,40})(?P<unit>[A-Za-z].{0,40})")  # 500 bbl/d, 25k
_SPELT_MULTIPLE = re.compile(r"thousand|million|\b000", re.IGNORECASE)
_SPELT_TIME = re.compile(r"\bper\b|\bb[op]?p?d\b", re.IGNORECASE)
_SPELT_MEASURE = re.compile(r"\b(tonnes?|tons?|mt)\b", re.IGNORECASE)  # as a sentence has days, lots and t for more
_LONGEST_NUMBER = 80  # letters, with its unit


def numbers_in(cell: object) -> list[float]:
    """The numbers that a cell could be, with or without a unit after it: none, one, or for 1,250 two."""
    if isinstance(cell, bool) or not isinstance(cell, str | Real):
        number = inputs.attempted(inputs.number, cell)  # a Decimal, say
        return [] if number is None else [number]
    text = cell.strip().removeprefix("'") if isinstance(cell, str) else inputs.shown(cell)
    if len(text) > _LONGEST_NUMBER:
        return []
    if (match := _NUMBER_AND_UNIT.fullmatch(text)) and written_units.alone(match["unit"]):
        text = match["number"]
    readings = (written_numbers.read(text, mark) for mark in ".,")
    return list(dict.fromkeys(number for number in readings if number is not None))


def unit_in_sentence(text: str) -> written_units.Unit | None:
    """The unit that a title or a note plainly states, as "Volumes in thousands of barrels" does; or None. The Daily of
    a report's name and the K of 10-K state none."""
    _, unit = written_units.split(text)
    if unit.measure in (written_units.DAY, written_units.LOTS, "t") and not _SPELT_MEASURE.search(text):
        unit = unit._replace(measure="")
    if not _SPELT_MULTIPLE.search(text) and not unit.measure:
        unit = unit._replace(multiple=1.0)
    if not _SPELT_TIME.search(text) and not (unit.measure and "/" in text):
        unit = unit._replace(every="")
    unit = unit._replace(is_total=False)
    return None if unit == written_units.NO_UNIT else unit


def days_in(cell: object) -> list[int]:
    """The days that a cell could be, as serial numbers; for a month, its first and its last."""
    if isinstance(cell, str) and dates.is_date(cell):
        return [day for day in dates.readings(cell) if day]
    if dates.is_date(cell) or dates.is_serial(cell) or months.named(cell):
        when = inputs.attempted(months.day_or_month, cell)
        return [] if when is None else [first_day(when), last_day(when)]
    return [int(number) for number in numbers_in(cell) if dates.is_serial(number)]
