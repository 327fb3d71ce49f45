"""The columns that a table of trades cannot do without, found by their cells where no heading names them: its types,
and for deals their periods and markets. One is taken only if no other could be it."""

from collections.abc import Callable, Iterable, Mapping

from xlasian import inputs
from xlasian.desk.book import descriptions, row_market, unread_headings
from xlasian.desk.book.row import STRIKE_COLUMNS
from xlasian.desk.conventions import period_names
from xlasian.desk.deal import periods
from xlasian.inputs import months
from xlasian.inputs.choices import OPTION_TYPES
from xlasian.inputs.table import Records
from xlasian.inputs.words import heading_words

_WORDS_FOR_A_PERIOD = {"period", "term", "tenor", "month", "months", "quarter", "year", "maturities"}

NamesByPlace = Mapping[int, str]


def found(trades: Records, named: NamesByPlace) -> dict[int, str]:
    """The names of the columns that serve for what the `named` ones lack, by their places."""
    names = set(named.values())
    unread = [place for place in range(len(trades.header)) if place not in named and trades.sample(place)]
    columns = {} if names & {"call_put", "legs"} else _types(trades, unread, names)
    if names.isdisjoint(("S", "first_date")):
        columns |= _periods(trades, unread, named)
        if "period" in (*names, *columns.values()) and "market" not in names:
            underlyings = [place for place, name in named.items() if name == "underlying"]
            columns |= _markets(trades, underlyings, unread)
    return columns


def _sole(trades: Records, places: Iterable[int], name: str, is_one: Callable[[object], object]) -> dict[int, str]:
    """The name by its place, if just one of these columns mostly has such cells. The rest may be totals or headings."""
    fitting = [place for place in places if inputs.mostly(map(is_one, trades.sample(place)))]
    return {fitting[0]: name} if len(fitting) == 1 else {}


def _types(trades: Records, unread: list[int], names: set[str]) -> dict[int, str]:
    """The column of calls and puts, or else of structures. Only in a hedge table may a structure have other words."""
    described = [place for place in unread if unread_headings.is_of_descriptions(trades.header[place])]
    if types := _sole(trades, described, "call_put", lambda cell: inputs.attempted(OPTION_TYPES, cell)):
        return types
    if not names.isdisjoint(STRIKE_COLUMNS):
        unheaded = [place for place in unread if inputs.is_blank(trades.header[place])]
        return _sole(trades, described + unheaded, "legs", lambda cell: descriptions.read(str(cell)).shape)
    return {} if "S" in names else _sole(trades, described, "legs", lambda cell: descriptions.read(str(cell)).is_whole)


def _periods(trades: Records, unread: list[int], named: NamesByPlace) -> dict[int, str]:
    """The column of periods, if none is named; and that of their years, if they leave those out."""
    headed = [place for place in unread if not _WORDS_FOR_A_PERIOD.isdisjoint(heading_words(trades.header[place]))]
    unheaded = [place for place in unread if inputs.is_blank(trades.header[place])]
    years = _sole(trades, headed, "year", _is_year)
    of_periods = [place for place, name in named.items() if name == "period"]
    if not of_periods:
        others = (place for place in headed + unheaded if place not in years)
        of_periods = [place for place in others if any(map(_is_like_period, trades.sample(place)))]
    of_periods = of_periods or list(_sole(trades, set(unread) - years.keys(), "period", _is_several_months))
    if len(of_periods) != 1:
        return {} if of_periods else dict.fromkeys(years, "period")
    [place] = of_periods
    lacks_years = any(map(period_names.lacks_year, trades.sample(place)))
    return {place: "period", **(years if lacks_years else {})}


def _is_year(cell: object) -> bool:
    return inputs.attempted(inputs.number, cell) in months.YEARS


def _is_several_months(cell: object) -> bool:
    """Whether a cell names a quarter or another strip, as the month in which a trade was done could not be."""
    span = period_names.span(cell) if isinstance(cell, str) and not cell.strip().isdecimal() else None
    return span is not None and span.first < span.last


def _is_like_period(cell: object) -> bool:
    """Whether a cell is a period in words, even one that will be refused."""
    return isinstance(cell, str) and (periods.is_name(cell) or period_names.readings(cell) is not None)


def _markets(trades: Records, underlyings: list[int], unread: list[int]) -> dict[int, str]:
    """The column of the markets' names, unless the first that is headed for underlyings has one."""
    if underlyings and any(map(_names_a_market, trades.sample(underlyings[0]))):
        return {}
    return _sole(trades, underlyings[1:] + unread, "underlying", _names_a_market)


def _names_a_market(cell: object) -> bool:
    """Whether a cell names a market that has prices of its own, as index and spot have not."""
    market = row_market.named_by(cell)
    return market is not None and bool(market.unit)
