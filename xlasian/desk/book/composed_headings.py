"""The headings of strikes and sizes that desks compose of words, as in Weighted Average Floor Price ($/Bbl).

heading = { word that changes nothing | word of the name | part of a unit }, in any order

Any other word makes it none of ours, as in Put Premium or Daily Production.
"""

from xlasian.inputs import written_units
from xlasian.inputs.headers import Spelling
from xlasian.inputs.written_units import DAY, LOTS, MONTH, Unit

COMPOSED_RANK = 20  # after that of every listed spelling

_OF_THE_TRADE = {"weighted", "wtd", "wt", "average", "avg", "ave", "wa", "contract", "hedge", "hedged"}
_HARMLESS = _OF_THE_TRADE | {"oil", "crude", "nymex", "ice", "option", "options", "in", "of", "the", "/"}
_OF_A_PRICE = {"price", "prices", "px", "strike", "strikes", "level"}
_OF_A_SIZE = {"net", "remaining", "outstanding", "contracted", "trade", "deal", "no", "number"}
_SIZES = {"volume", "volumes", "quantity", "quantities", "qty", "notional", "amount", "size", "position"}

_ROLES = {  # of the words that say which strike a column holds
    word: role
    for role, words in {
        "put": "put puts floor floors",
        "call": "call calls",
        "ceiling": "ceiling ceilings cap caps",
        "swap": "swap swaps fixed",
        "sold": "sold short written sub",
        "bought": "bought purchased purchase long",
        "sold put": "subfloor",
        "": "collar collars costless zero cost two three way",
    }.items()
    for word in words.split()
}
_COLUMNS_BY_ROLES = {
    frozenset(roles.split()): name
    for roles, name in {
        "put": "floor",
        "bought put": "floor",
        "sold put": "sold_put",
        "ceiling": "ceiling",
        "call": "call_strike",
        "sold call": "sold_call",
        "sold ceiling": "sold_call",
        "bought call": "bought_call",
        "bought ceiling": "bought_call",
        "swap": "fixed_price",
    }.items()
}
_COLUMNS_BY_TIME = {DAY: "volume_per_day", MONTH: "volume_per_month"}


def spelling(heading: str) -> Spelling | None:
    """The column that a heading's words name, with its unit; None if they name none."""
    all_words, unit = written_units.split(heading)
    words = set(all_words) - _HARMLESS
    is_qualified = not _OF_THE_TRADE.isdisjoint(all_words)
    name = _strike_column(words, unit, is_qualified) or _size_column(words, unit)
    return Spelling(name, COMPOSED_RANK, unit) if name else None


def _strike_column(words: set[str], unit: Unit, is_qualified: bool) -> str | None:
    """The column of strikes that these words name. A price alone may be a premium or the market's, so it is one only
    if the heading `is_qualified`, as Weighted Average Price is."""
    if unit.every or unit.is_total or unit.multiple != 1 or unit.measure == LOTS:
        return None
    naming = words - _OF_A_PRICE
    if not naming:
        return "K" if "strike" in words or (words and is_qualified) else None
    is_size = unit.measure and not unit.is_money and words.isdisjoint(_OF_A_PRICE)  # as Swaps (bbl) is
    return None if is_size else _COLUMNS_BY_ROLES.get(_roles_of(naming))


def _roles_of(words: set[str]) -> frozenset[str]:
    """What these words say of a leg. One that says nothing of it stands for itself."""
    return frozenset(role for word in words for role in _ROLES.get(word, word).split())


def _size_column(words: set[str], unit: Unit) -> str | None:
    """The column of sizes that these words name: by a word for a size, or by a measure alone."""
    naming = words - _OF_A_SIZE
    if unit.measure:
        naming -= {"vol"}  # which alone is a volatility
    sizes = naming & _SIZES
    others = naming - sizes - _OF_A_PRICE if sizes else naming  # Price Swaps Volume is a size, and Price (bbl) is not
    roles = _roles_of(others)
    is_of_a_hedge = not roles or roles in _COLUMNS_BY_ROLES  # as Collar Volume is, and Sold Volume is not
    is_days_alone = unit.measure == DAY and not unit.every  # which may be a tenor
    names_a_size = sizes or (unit.measure and not is_days_alone)
    if unit.is_money or not is_of_a_hedge or not names_a_size:
        return None
    if unit.every in _COLUMNS_BY_TIME:
        return _COLUMNS_BY_TIME[unit.every]
    return "notional" if sizes <= {"notional", "amount"} and not unit.measure else "volume"
