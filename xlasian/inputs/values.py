"""What every reader needs: to know a blank, an Excel error or a vendor's mark for no price, and to quote a value.

A reader takes the argument's name, for its error message, and a value that is not blank. It refuses by an AsianError.
"""

import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable
from numbers import Real
from typing import Any, TypeVar

from xlasian.errors import AsianError, PassedError

Read = TypeVar("Read")
Reader = Callable[[str, Any], Read]  # most take any cell or range, but some take only rows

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
_COM_ERROR = 0x800A0000 - 2**32  # COM sends an error as this plus its number, which is from 2000 to 2099
# What vendors write on a day with no price: ".", "--", "n/a", "ND", "holiday".
_NO_PRICE = re.compile(r"\.+|[-–—]+|n[./]?[ad]\.?|nan|null|none|nil|missing|holiday|closed", re.IGNORECASE)
# Bloomberg's marks for no price go on after #N/A, unlike Excel's error: "#N/A N/A".
_BLOOMBERG_NO_PRICE = re.compile(r"#N/A (N/A|N\.A\.|Field Not Applicable|History)", re.IGNORECASE)
_LONGEST_SHOWN = 40  # letters, so that a reason stays short
_LONGEST_NORMALISED = 1000  # letters, as Python sorts a run of accents in time that grows with its square


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def is_no_price(value: object) -> bool:
    """Whether a value is a blank, NaN, or a vendor's mark for a day with no price."""
    if isinstance(value, str):
        text = value.strip()
        return not text or bool(_NO_PRICE.fullmatch(text) or _BLOOMBERG_NO_PRICE.fullmatch(text))
    return value is None or (isinstance(value, Real) and value != value)


def error_code(value: object) -> str | None:
    """The Excel error that a value stands for, if any. xlwings names the seven oldest; the rest are COM's integers."""
    if isinstance(value, str):
        if "#" not in value or _BLOOMBERG_NO_PRICE.fullmatch(value.strip()):
            return None
        code = value.strip().partition(" ")[0]
        return code if code in EXCEL_ERRORS.values() else None
    if type(value) is int and 2000 <= value - _COM_ERROR < 2100:
        return EXCEL_ERRORS.get(value - _COM_ERROR, "#VALUE!")
    return None


def refuse_excel_error(name: str, value: object) -> None:
    """Refuses a value that is an Excel error, so that the same error becomes the result."""
    if code := error_code(value):
        raise PassedError(name, code)


def attempted(read: Reader[object], value: object) -> Any:
    """What the reader makes of the value; None if it refuses."""
    try:
        return read("", value)
    except AsianError:
        return None


def mostly(answers: Iterable[object]) -> bool:
    """Whether more than half are true. A column may also hold a total, a footer or a row for cash."""
    truths = list(map(bool, answers))
    return 2 * sum(truths) > len(truths)


def comparable(cell: Any) -> object:
    """A cell that can be compared, printed and used as a key. One that cannot, such as a list, becomes the text by
    which a reason would quote it, so that its reader refuses it. An array with no dimension becomes its value."""
    if type(cell) in (str, float):
        return cell
    if getattr(cell, "shape", None) == () and not isinstance(cell, Hashable):
        cell = cell.item()
    try:
        hash(cell)  # which a list and a signalling NaN refuse
        str(cell)  # an int of thousands of digits
        bool(cell == "")  # pandas' NA
    except (TypeError, ValueError):
        return shown(cell)
    return cell


def in_plain_letters(text: str) -> str:
    """A name or a number with plain forms for its wide, raised and joined letters. A very long text is left alone."""
    return unicodedata.normalize("NFKC", text) if len(text) <= _LONGEST_NORMALISED else text


def shown(value: object) -> str:
    """A value as a reason quotes it."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.10g}"
    try:
        text = repr(value) if isinstance(value, str) else str(value)
    except ValueError:  # Python will not write out an int of thousands of digits
        return "a huge number"
    return text if len(text) <= _LONGEST_SHOWN else text[: _LONGEST_SHOWN - 3] + "..."
