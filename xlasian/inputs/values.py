"""Values as people type them and as Excel sends them, read into numbers and words.

A reader takes the argument's name, for its error message, and a value that is not blank.
"""

import math
import re
from collections.abc import Callable
from decimal import Decimal
from difflib import get_close_matches
from numbers import Real
from typing import Any, Generic, TypeVar, overload

from xlasian.core.counts import whole_number
from xlasian.core.units import DAYS_A_YEAR, MAX_VOL
from xlasian.errors import AsianError, BadValue, OutOfRange, PassedError

Read = TypeVar("Read")
Reader = Callable[[str, Any], Read]
Word = TypeVar("Word", bound=str)

# Excel's XlCVError numbers.
EXCEL_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2043: "#GETTING_DATA",
    2045: "#SPILL!",
    2046: "#CONNECT!",
    2047: "#BLOCKED!",
    2048: "#UNKNOWN!",
    2049: "#FIELD!",
    2050: "#CALC!",
    2051: "#BUSY!",
}
_COM_ERROR = 0x800A0000 - 2**32
_NUMBER = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?)\s*(%?)", re.IGNORECASE)
_TIME = re.compile(
    r"([+-]?(?:\d+\.?\d*|\.\d+))\s*(y|yrs?|years?|m|mo|mths?|months?|w|wks?|weeks?|d|days?)", re.IGNORECASE
)
_IN_A_YEAR = {"y": 1, "m": 12, "w": DAYS_A_YEAR / 7, "d": DAYS_A_YEAR}
# What vendors write on a day with no price. Bloomberg's all start with #N/A and go on, unlike Excel's error.
_NO_PRICE = re.compile(r"\.+|[-–—]+|n[./]?[ad]\.?|nan|null|none|nil|missing|holiday|closed", re.IGNORECASE)
_BLOOMBERG = re.compile(r"#N/A (N/A|N\.A\.|Field Not Applicable|History)", re.IGNORECASE)


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def is_no_price(value: Any) -> bool:
    """A blank, NaN, or a vendor's mark for a day with no price."""
    if isinstance(value, str):
        text = value.strip()
        return not text or bool(_NO_PRICE.fullmatch(text) or _BLOOMBERG.fullmatch(text))
    return value is None or (isinstance(value, Real) and value != value)


def error_code(value: Any) -> str | None:
    """The Excel error that a value stands for. xlwings names the seven oldest; the rest arrive as COM integers."""
    if isinstance(value, str):
        if "#" not in value or _BLOOMBERG.fullmatch(value.strip()):
            return None
        code = value.strip().partition(" ")[0]
        return code if code in EXCEL_ERRORS.values() else None
    if type(value) is int and 2000 <= value - _COM_ERROR < 2100:
        return EXCEL_ERRORS.get(value - _COM_ERROR, "#VALUE!")
    return None


def pass_error(name: str, value: Any) -> None:
    if code := error_code(value):
        raise PassedError(name, code)


def attempted(read: Reader[Any], value: Any) -> Any:
    """What the reader makes of the value; None if it refuses."""
    try:
        return read("", value)
    except AsianError:
        return None


def shown(value: Any) -> str:
    """A value as a reason quotes it."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.10g}"
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= 40 else text[:37] + "..."


def number(name: str, value: Any) -> float:
    if type(value) is not float:
        pass_error(name, value)
        if getattr(value, "shape", None) == () and value.dtype.kind in "fiu":  # an array with no dimension
            value = value.item()
        if isinstance(value, str) and (match := _NUMBER.fullmatch(value.strip().replace("−", "-"))):
            value = Decimal(match[1]).scaleb(-2 if match[2] else 0)
        if isinstance(value, bool) or not isinstance(value, Real | Decimal):
            raise BadValue(f"{name} is {shown(value)}, which is not a number: enter one such as 0.4 or 40%")
        value = float(Decimal(value) if isinstance(value, int) else value)
    if not math.isfinite(value):
        raise OutOfRange(f"{name} is {value}: enter a finite number")
    return value


def time_with_unit(value: Any) -> float | None:
    """The years in text such as 2y or 6 months."""
    match = _TIME.fullmatch(value.strip()) if isinstance(value, str) else None
    return float(match[1]) / _IN_A_YEAR[match[2][0].lower()] if match else None


def years(name: str, value: Any) -> float:
    time = time_with_unit(value)
    return number(name, value if time is None else time)


def within(low: float, high: float, advice: str, read_number: Reader[Any] = number) -> Reader[Any]:
    """A number from `low` to `high`, both allowed."""

    def read(name: str, value: Any) -> float:
        if type(value) is float and low <= value <= high:  # as cells send it
            return value
        found = read_number(name, value)
        if not low <= found <= high:
            raise OutOfRange(f"{name} is {shown(found)}: {advice}")
        return found

    return read


def whole(least: int) -> Reader[int]:
    """A reader of a whole number from `least` up."""
    return lambda name, value: whole_number(name, number(name, value), least)


def percent_mistake(name: str, value: float) -> OutOfRange:
    return OutOfRange(f"{name} is {value:g}, which is {100 * value:g}%: enter {value / 100:g} or {value:g}%")


def rate(name: str, value: Any) -> float:
    found = number(name, value)
    if abs(found) >= 1:
        raise percent_mistake(name, found)
    return found


def volatility(name: str, value: Any) -> float:
    found = number(name, value)
    if found < 0:
        raise OutOfRange(f"{name} is {shown(found)}: a volatility is 0 or more")
    if found > MAX_VOL:
        raise percent_mistake(name, found)
    return found


def flag(name: str, value: Any) -> bool:
    pass_error(name, value)
    word = squeeze(shown(value).strip("'"))
    if word not in ("true", "yes", "y", "1", "false", "no", "n", "0"):
        raise BadValue(f"{name} is {shown(value)}: enter TRUE or FALSE")
    return word in ("true", "yes", "y", "1")


def squeeze(text: str) -> str:
    """A word without its case, spaces, hyphens and underscores."""
    return re.sub(r"[\s_\-–]", "", text).casefold()


class Words(Generic[Word]):
    """Reads one of a set of words. Each is given with its other forms, as in "European|E|Euro". What is read is the
    first form; or, with a `kind`, the member of that enum."""

    @overload
    def __init__(self: "Words[str]", *forms: str) -> None: ...
    @overload
    def __init__(self, *forms: str, kind: Callable[[str], Word]) -> None: ...
    def __init__(self, *forms: str, kind: Callable[[str], Any] = str) -> None:
        spellings = {kind(form.partition("|")[0]): form.split("|") for form in forms}
        self.choices: list[Word] = list(spellings)
        self.as_listed: dict[str, Word] = {word: choice for choice, words in spellings.items() for word in words}
        self.known = {squeeze(word): choice for word, choice in self.as_listed.items()}

    def __call__(self, name: str, value: Any) -> Word:
        if isinstance(value, str) and value in self.as_listed:
            return self.as_listed[value]
        word = squeeze(str(value))
        if word in self.known:
            return self.known[word]
        pass_error(name, value)
        nearest = get_close_matches(word[:40], self.known, 1)
        hint = f"did you mean {self.known[nearest[0]]}? Use" if nearest else "use"
        raise BadValue(f"{name} is {shown(value)}: {hint} one of {', '.join(self.choices)}")
