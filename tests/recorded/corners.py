"""Calls that a draw would seldom make, written out. The market data is invented."""

from tests.recorded.draws import TODAY, Call, Rows, Terms, weekdays

_PAST = [[day, 71.0] for day in weekdays(TODAY - 12, TODAY - 1)]
_TERMS = {"value_date": TODAY, "forward": 72.0, "sigma": 0.3, "r": 0.04}
_IN_YEARS = {"spot": 100.0, "strike": 100.0, "rate": 0.05, "vol": 0.3, "T": 1.0}
_BY_DATE = _TERMS | {"first_date": "Mar27", "K": 72.0}
_AS_DEAL = _TERMS | {"underlying": "WTI", "period": "Mar27", "legs": "72 call"}
_DELTA_SMILE = [["25P", 0.33], ["ATM", 0.3], ["25C", 0.31]]
_FALLING_VARIANCE = [[TODAY + 40, 72.0, 0.9], [TODAY + 90, 72.0, 0.1]]


def _apo(**changes: object) -> Call:
    return "APO", _BY_DATE | changes


def _deal(**changes: object) -> Call:
    return "DEAL", _TERMS | {"market": "WTI", "period": "Mar27", "legs": "72 call"} | changes


def _book(*trades: Terms, **tables: Rows) -> Call:
    """A book of trades that have the same columns in the same order."""
    return "BOOK", {"trades": [list(trades[0]), *(list(trade.values()) for trade in trades)]} | tables


CALLS = [
    _apo(first_date="Jan27", past=0.0),
    _apo(first_date="Jan27", past=71.0, roll="months"),
    _apo(first_date="Jan27", past=_PAST, roll="months", forward=[["Jan27", 7.2]]),
    _apo(first_date=TODAY - 2, last_date="Jan27", past=71.0, roll="months", forward=[["Jan27", 72.0]]),
    _apo(first_date=TODAY - 1, last_date="Jan27", past=[TODAY - 1, 71.0]),
    _apo(first_date=TODAY, last_date="Jan27", past=[TODAY, None]),
    _apo(first_date=TODAY, last_date="Jan27", past=[[TODAY, None], [TODAY + 1, None]]),
    _apo(first_date=TODAY - 2, last_date="Jan27", past=[71.0, 72.0, None, "-"]),
    _apo(first_date="Nov26", last_date="Dec26", strip=True, roll="months", forward=[["Jan27", 72.0]]),
    _apo(first_date=["Feb27", "Mar27"]),
    _apo(roll="months"),
    _apo(roll="months", forward=[[TODAY + 50, 72.0], [TODAY + 55, 73.0]]),
    _apo(roll="curve", forward=_FALLING_VARIANCE, sigma=None),
    _apo(forward=[[TODAY + 50, 72.0], [TODAY + 55, 73.0]]),
    _apo(forward=[["symbol", "date", "price"], ["WTI", TODAY + 90, 72.0], ["Brent", TODAY + 90, 75.0]]),
    _apo(forward=[["symbol", "date", "price", "bid"], ["WTI", TODAY + 90, 72.0, 71.9]]),
    _apo(holidays=[["date", "name"], [TODAY + 50, "Founders' Day"]]),
    _apo(holidays=[["CME"], [TODAY + 50], ["CA-ON"]]),
    _apo(holidays="ICE", value_date="2010-01-04", first_date="Mar10"),
    _apo(K=[[70.0], [72.0], ["x"]], sigma=[[0.2, 0.3]]),
    _apo(K=[[70.0], [72.0]], sigma=[[0.2], [0.3], [0.4]]),
    ("FIXINGS", _BY_DATE | {"K": [[70.0], [72.0]]}),
    _deal(forward=[["Apr27", 72.0, 0.3], ["May27", 72.0, 0.3]]),
    _deal(forward=[["Apr27", 72.0], ["CLJ7", 73.0], ["May27", 72.0]]),
    _deal(forward=[["HOJ7", 72.0], ["HOK7", 72.0]]),
    _deal(legs="-5 put", model="normal", sigma=20.0),
    _deal(legs="+1 -1.5 put", model="normal", sigma=20.0, forward=-2.0, show="report", quote=4.0),
    _deal(legs=[[0.0, "call", "?"], [1.0, "put", 70.0]]),
    _deal(legs="0 call", sigma=_DELTA_SMILE),
    _deal(legs="65/80 collar", sigma=_DELTA_SMILE, show="months"),
    _deal(legs="? straddle", quote=80.0),
    _deal(legs="70 swap", sigma=None, show="hedge"),
    _deal(legs="?/80 collar", show="vol", quote=1.0),
    _deal(period="Mar26", show="months"),
    _deal(period="Mar26", show="report"),
    _deal(market="Brent", value_date="2015-01-05", period="Mar15"),
    _deal(market="spot", q=0.01, forward=-1.0),
    _deal(q=0.01, sigma=[["Apr27", 0.3], ["May27", 0.3]]),
    _deal(q=0.01, show="fixings"),
    _deal(market="spot", forward=_FALLING_VARIANCE, sigma=None),
    _deal(market=[["averages", "futures"]], forward=[[TODAY + 50, 72.0], [TODAY + 55, 72.0]]),
    _deal(market=[["Brent"]], period="Jan27", past=_PAST, show="fixings"),
    _book(_AS_DEAL | {"forward": None}),
    _book(_AS_DEAL | {"r": None}),
    _book(_AS_DEAL | {"underlying": None}),
    _book(_AS_DEAL | {"period": "Q2 27", "pay_date": TODAY + 200}),
    _book(_AS_DEAL | {"legs": "60/? collar"}),
    _book(_AS_DEAL | {"legs": "put", "K": 70.0}, _AS_DEAL | {"legs": "vanilla", "K": 70.0}),
    _book(_TERMS | {"market": "Brent", "period": "Q2 27", "legs": "65/80 collar", "lots": -4.0}),
    _book(_AS_DEAL | {"term": "spot terms"}),
    _book(_BY_DATE | {"value_date": None}),
    _book(_BY_DATE | {"forward": [[TODAY + 90, 72.0]]}),
    _book(_BY_DATE | {"first_date": "Mar26", "sigma": None}, vols=[["delta", "vol"], *_DELTA_SMILE]),
    _book(_BY_DATE | {"sigma": None}, vols=[["label", "delta", "vol"], [TODAY + 90, "ATM", 0.3]]),
    _book(_BY_DATE, vols=[[0.3]]),
    _book(_BY_DATE | {"forward": None}, curves=[["underlying", "date", "price"], [None, TODAY + 90, 72.0]]),
    _book(_IN_YEARS | {"side": "put"}),
    _book(_IN_YEARS | {"type": "sell"}),
    _book(_IN_YEARS | {"lots": 3.0, "quantity": 300.0}, _IN_YEARS | {"lots": 3.0, "quantity": 3.0}),
    _book(_IN_YEARS | {"lot size": 100.0}),
    _book(_IN_YEARS | {"quantity": 1e308}, _IN_YEARS | {"quantity": 2.0}),
    _book(_IN_YEARS | {"value_date": TODAY, "T": TODAY + 90}, _IN_YEARS | {"value_date": None, "T": 0.5}),
    _book(*(_IN_YEARS | {"strike": 90.0 + row, "quote": 12.0} for row in range(20))),
    ("BOOK", {"trades": None}),
]
