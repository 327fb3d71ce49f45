"""One number as a file may write it: with a currency, marks between its thousands, or an accountant's brackets."""

import re

from xlasian import inputs
from xlasian.inputs import written_units
from xlasian.inputs.values import in_plain_letters

_LONGEST = 60  # letters in a number
_SPACE_IN_NUMBER = re.compile(r"(?<=\d)\s(?=\d)")  # the space in "1 234"
_CURRENCY_SIGN = re.compile(r"[$€£¥]")
_CURRENCY = f"{_CURRENCY_SIGN.pattern}?"  # $, or nothing
_NUMBER = re.compile(  # -$1,234.50 or (1.234,5) or 4e-1 or 40% or 12€-
    rf"(?P<opened>\(?)(?P<outer_sign>[+-]?){_CURRENCY}(?P<inner_sign>[+-]?)"
    r"(?P<digits>[\d.,']*\d\.?)(?P<exponent>e[+-]?\d{1,2})?(?P<percent>%?)"
    rf"{_CURRENCY}(?P<trailing_sign>-?)(?P<closed>\)?)",
    re.IGNORECASE | re.ASCII,
)
# 1234567, or in thousands as 1,234,567 or 1.234.567 or 1'234'567, or in India's way as 12,34,567
_WHOLE_PART = re.compile(r"\d*|[1-9]\d{0,2}(?:([.,'])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})")
_FRACTION = re.compile(r"\d*")  # 50, or nothing
_GROUP_MARK = re.compile(r"[^0-9]")  # the comma in 1,234


class Money(float):
    """A number that was written with a currency's sign."""

    currency: str


def read(text: str, decimal_mark: str) -> float | None:
    """The number that a text is with this decimal mark; None if it is no number."""
    text = in_plain_letters(text).replace("−", "-").replace("’", "'")
    text = _SPACE_IN_NUMBER.sub("'", text)
    if len(text) > _LONGEST or not (match := _NUMBER.fullmatch("".join(text.split()))):
        return None
    opened, outer_sign, inner_sign, digits, exponent, percent, trailing_sign, closed = match.groups("")

    whole, _, fraction = digits.partition(decimal_mark)
    if not _WHOLE_PART.fullmatch(whole) or not _FRACTION.fullmatch(fraction):
        return None
    signs = opened + outer_sign + inner_sign + trailing_sign  # a bracket is a minus
    if len(opened) != len(closed) or len(signs) > 1:
        return None
    size = inputs.number("a number", f"{_GROUP_MARK.sub('', whole)}.{fraction}{exponent}{percent}")
    number = size if signs in ("", "+") else -size
    return _as_money(number, sign[0]) if (sign := _CURRENCY_SIGN.search(text)) else number


def _as_money(number: float, sign: str) -> Money:
    money = Money(number)
    money.currency = written_units.split(sign).unit.currency
    return money
