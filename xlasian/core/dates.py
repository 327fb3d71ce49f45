"""Days, held as Excel's serial numbers in its 1900 system, and calendar months. The clock is never read."""

from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

_EPOCH = date(1899, 12, 30)
MONTH_NAMES = "january february march april may june july august september october november december".split()  # noqa: SIM905


def to_date(serial: float) -> date:
    return _EPOCH + timedelta(int(serial))


def to_serial(day: date) -> int:
    return day.toordinal() - _EPOCH.toordinal()


class Month(NamedTuple):
    year: int
    number: int  # from 1

    @property
    def first(self) -> int:
        return to_serial(date(self.year, self.number, 1))

    @property
    def last(self) -> int:
        return self.plus(1).first - 1

    def day(self, number: int) -> int:
        return self.first + number - 1

    def plus(self, months: int) -> "Month":
        years, place = divmod(self.number - 1 + months, 12)
        return Month(self.year + years, place + 1)

    def __str__(self) -> str:
        return f"{MONTH_NAMES[self.number - 1][:3].title()}{self.year % 100:02}"


@lru_cache(4096)
def month_of(day: float) -> Month:
    found = to_date(day)
    return Month(found.year, found.month)


def months_between(first: Month, last: Month) -> list[Month]:
    return [first.plus(count) for count in range(12 * (last.year - first.year) + last.number - first.number + 1)]


def first_day(bound: int | Month) -> int:
    return bound.first if isinstance(bound, Month) else bound


def last_day(bound: int | Month) -> int:
    return bound.last if isinstance(bound, Month) else bound
