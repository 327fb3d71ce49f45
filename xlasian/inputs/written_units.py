"""The unit that a heading or a cell states, as in Strike (c/gal), BOPD or MBbls per month; and exact conversions.

A unit is any of these, in any order among other words: a currency or its cents, a multiple, a measure, and a time for
which an amount is repeated or else the word total.
"""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from xlasian.errors import BadValue
from xlasian.inputs.values import in_plain_letters
from xlasian.inputs.words import parted, without_footnotes

ANY_DOLLAR = "$"
ANY_MEASURE = "unit"
LOTS = "lots"
DAY, MONTH, PERIOD = "day", "month", "period"
CENT = 0.01


class Unit(NamedTuple):
    """What a unit's words say. A part that they leave out has its default."""

    currency: str = ""  # its code, or ANY_DOLLAR
    in_cents: bool = False
    measure: str = ""  # such as bbl, t or lots
    multiple: float = 1.0  # of the measure; NaN if desks differ on it
    every: str = ""  # the time for which an amount is repeated, such as day
    is_total: bool = False  # which says that lots are not for each period

    @property
    def is_money(self) -> bool:
        return bool(self.currency) or self.in_cents

    def over(self, other: "Unit") -> "Unit":
        """This unit, with the other's parts where it leaves them out."""
        parts = zip(self, other, NO_UNIT, strict=True)
        return Unit._make(theirs if own == left_out else own for own, theirs, left_out in parts)

    def in_words(self) -> str:
        """The unit as in USD/bbl, or 1,000 bbl/day."""
        money = f"{self.currency} cents".strip() if self.in_cents else self.currency
        amount = self.measure if self.multiple == 1 else f"{self.multiple:,.0f} {self.measure}".strip()
        return "/".join(filter(None, (money, amount or ("units" if self.every else ""), self.every)))


NO_UNIT = Unit()


class WordsAndUnit(NamedTuple):
    """A text, with its unit taken out."""

    words: tuple[str, ...]  # the rest, in lower case
    unit: Unit


_DOLLARS = "USD", "CAD", "AUD", "NZD", "SGD", "HKD"
_CODES = (
    *_DOLLARS,
    *("EUR", "GBP", "JPY", "CNY", "CNH", "CHF", "NOK", "SEK", "DKK", "PLN", "CZK", "HUF", "RUB", "TRY", "ZAR"),
    *("INR", "KRW", "MYR", "IDR", "THB", "AED", "SAR", "BRL", "MXN", "CLP"),
)
# In every table of forms, | parts them, and spaces do not count.
_OTHER_CURRENCY_FORMS = {
    ANY_DOLLAR: "$|dollar|dollars",
    "USD": "US $|U S $|$ US|US dollars|U S dollars",
    "CAD": "C $|$ C|CA $|Cdn|Canadian dollars",
    "AUD": "A $|AU $|Australian dollars",
    "EUR": "€|euro|euros",
    "GBP": "£|sterling",
    "JPY": "¥|yen",
    "CNY": "RMB|yuan",
}
_MEASURE_FORMS = {
    "bbl": "bbl|bbls|barrel|barrels|bo",
    "gal": "gal|gals|gallon|gallons|USG|US gal|US gallons",
    "t": "t|mt|mts|dmt|tonne|tonnes|ton|tons|metric ton|metric tons|metric tonne|metric tonnes",
    "lb": "lb|lbs|pound|pounds",
    "kg": "kg|kilograms",
    "wmt": "wmt",
    "short ton": "short ton|short tons",
    "oz": "oz|ozs|ounce|ounces|toz|troy oz",
    "boe": "boe",
    "litre": "litre|litres|liter|liters",
    "m3": "m 3|cbm|cubic metres|cubic meters",
    "MMBtu": "MMBtu|MMBtus|Dth",
    "Mcf": "Mcf",
    "GJ": "GJ",
    "MWh": "MWh",
    "therm": "therm|therms",
    "bu": "bu|bushel|bushels",
    DAY: "days",
    ANY_MEASURE: "unit|units",
    LOTS: "lot|lots|contracts",
}
_TIME_FORMS = {  # after "per"; and alone
    DAY: ("d|day|calendar day", "daily|dly"),
    MONTH: ("m|mo|mth|month", "monthly|mthly"),
    PERIOD: ("period|calculation period", ""),
    "business day": ("business day|trading day|bd", ""),
    "hour": ("h|hr|hour", "hourly"),
    "week": ("wk|week", "weekly"),
    "quarter": ("q|qtr|quarter", "quarterly"),
    "year": ("y|yr|year|annum", "annual|annually|yearly"),
}
_THOUSAND, _MILLION = 1e3, 1e6
_BARRELS_A_DAY = "bpd|bopd|bd|b/d|b/day|bblpd|bblsd|bbld"
_FORMS_BY_UNIT = {
    Unit(in_cents=True): "cent|cents|¢|cts",
    Unit("USD", in_cents=True): "USc|USX|US cents|US ¢",
    Unit("GBP", in_cents=True): "pence|GBX",
    Unit(in_cents=True, measure="gal"): "cpg",
    Unit(multiple=_THOUSAND): "k|thousand|thousands|in thousands|000|000 s|in 000 s|x 1000|x 1 000|x 000|1000 s",
    Unit(is_total=True): "total|aggregate",
    Unit(multiple=_MILLION): "mm|million|millions|in millions",
    Unit(measure="bbl", multiple=_THOUSAND): "kb|mbbl|mbbls|mbo",  # in oil, M is the Roman thousand
    Unit(measure="bbl", every=DAY): _BARRELS_A_DAY,
    Unit(measure="bbl", multiple=_THOUSAND, every=DAY): "kbd|kbpd|mbopd",
    Unit(measure="bbl", every=MONTH): "bpm|bopm",
    Unit(measure="t", every=DAY): "tpd",
    Unit(measure="t", every=MONTH): "tpm",
    Unit(measure="MWh", every="hour"): "MW",
    # Here M is a thousand to some, and a million to others.
    Unit(measure="bbl", multiple=math.nan): "mb|mbd|mbpd",
    Unit(measure="gal", multiple=math.nan): "mgal|mgals",
    Unit(measure="lb", multiple=math.nan): "mlb|mlbs",
}
# A barrel is 42 US gallons, and a pound is 0.45359237 kg, both by definition.
_HOW_MANY_IN = {("gal", "bbl"): 42.0, ("lb", "t"): 1000 / 0.45359237}

_TOKEN = re.compile(r"[$€£¥¢%#/]|[^\W\d_]+|\d+")
_SMALL_LAST_LETTER = {"GBp": "GBX", "USd": "USc"}  # by which vendors mark pence and cents
_MOST_TOKENS = 3  # in a form
_LONGEST_TEXT = 200  # letters that are looked at


def _units_by_form() -> dict[str, Unit]:
    """Every form, as its tokens joined, with what it says."""
    listed = [(Unit(code), code) for code in _CODES]
    listed += [(Unit(currency), forms) for currency, forms in _OTHER_CURRENCY_FORMS.items()]
    for measure, forms in _MEASURE_FORMS.items():
        listed.append((Unit(measure=measure), forms))
        for form in forms.split("|"):
            listed.append((Unit(measure=measure), f"/{form}"))
            listed.append((Unit(measure=measure, multiple=_THOUSAND), f"k{form}"))
            listed.append((Unit(measure=measure, multiple=_MILLION), f"mm{form}"))
            listed.append((Unit(in_cents=True, measure=measure), f"c/{form}"))
            listed.append((Unit("GBP", in_cents=True, measure=measure), f"p/{form}"))
    listed.append((Unit(measure="bbl"), "/b"))
    for time, (after_per, alone) in _TIME_FORMS.items():
        listed += [(Unit(every=time), form) for form in (alone, *(f"/{form}" for form in after_per.split("|"))) if form]
    listed += _FORMS_BY_UNIT.items()

    units: dict[str, Unit] = {}
    for unit, forms in listed:
        for form in forms.split("|"):
            units.setdefault(form.replace(" ", "").casefold(), unit)
    return units


_UNITS_BY_FORM = _units_by_form()


@lru_cache(4096)
def split(text: str) -> WordsAndUnit:
    """A text's unit, and its other words. A part that contradicts an earlier one is left among the words."""
    tokens = _tokens(text)
    words = []
    unit = NO_UNIT
    while tokens:
        for count in range(min(len(tokens), _MOST_TOKENS), 0, -1):
            longer = _extended(unit, "".join(tokens[:count]))
            if longer is not None:
                unit = longer
                del tokens[:count]
                break
        else:
            words.append(tokens.pop(0))
    if unit.is_money and unit.every == DAY and not unit.measure:  # freight is priced by the day
        unit = unit._replace(measure=DAY, every="")
    return WordsAndUnit(tuple(words), unit)


def _extended(unit: Unit, form: str) -> Unit | None:
    """The unit with the part that this form writes; None if it writes none, or one that contradicts the unit."""
    part = _UNITS_BY_FORM.get(form)
    if part is None:
        return None
    has_two_multiples = unit.multiple != 1 and part.multiple != 1  # as thousand kb has
    return None if has_two_multiples else _joined(unit, part)


def alone(cell: object) -> Unit | None:
    """The unit that a cell states with no other word; None for any other cell."""
    if not isinstance(cell, str):
        return None
    words, unit = split(cell)
    return None if words or unit == NO_UNIT else unit


def of_price(cell: object) -> Unit | None:
    """The unit that a cell states with no other word, if it could be a price's; None for any other cell."""
    unit = alone(cell)
    return unit if unit and not unit.every and unit.multiple == 1 and unit.measure != LOTS else None


def _tokens(text: str) -> list[str]:
    """A text's words, numbers and signs in lower case, with / for "per", and without marks of footnotes."""
    text = without_footnotes(in_plain_letters(text[:_LONGEST_TEXT]))
    for small, code in _SMALL_LAST_LETTER.items():
        text = text.replace(small, code)
    return ["/" if token == "per" else token for token in _TOKEN.findall(parted(text).casefold())]


def _joined(unit: Unit, part: Unit) -> Unit | None:
    """A unit with one more part; None if they contradict each other."""
    if unit.currency and part.currency and is_same_currency(unit.currency, part.currency):
        named = part.currency if unit.currency == ANY_DOLLAR else unit.currency
        unit, part = unit._replace(currency=named), part._replace(currency=named)
    return unit.over(part) if unit.over(part) == part.over(unit) else None


def agreed(source: str, unit: Unit, other: Unit) -> Unit:
    """One unit from two that are stated for a column. Refuses if they differ."""
    if (both := _joined(unit, other)) is None:
        raise BadValue(f"{source} is said to be in both {unit.in_words()} and {other.in_words()}: correct one of them")
    return both


def is_same_currency(first: str, second: str) -> bool:
    """Whether two currencies could be one, as they could if either is not stated, or if one is $ and the other USD."""
    if first == second or not first or not second:
        return True
    return ANY_DOLLAR in (first, second) and (first in _DOLLARS or second in _DOLLARS)


def how_many(measure: str, in_one: str) -> float | None:
    """How many of a measure there are in one of another: 42 of gal in one bbl. It is 1 if either is not stated, and
    None if no conversion is exact."""
    if measure == in_one or not {measure, in_one}.isdisjoint(("", ANY_MEASURE)):
        return 1.0
    if (measure, in_one) in _HOW_MANY_IN:
        return _HOW_MANY_IN[measure, in_one]
    return 1 / _HOW_MANY_IN[in_one, measure] if (in_one, measure) in _HOW_MANY_IN else None
