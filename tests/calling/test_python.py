"""The functions as a quant calls them, with numpy and pandas."""

import pickle
import pydoc
import warnings
from datetime import date, timedelta
from importlib import metadata

import holidays
import numpy as np
import pandas as pd
import pytest

import xlasian
from xlasian.calling import examples
from xlasian.calling.catalog import DEFINITIONS

DEAL = {"value_date": "2027-02-04", "first_date": "2027-02-01", "last_date": "2027-02-28", "forward": 72.0}
DEAL |= {"K": 72.0, "r": 0.04, "sigma": 0.32}
HISTORY = pd.Series([70.0, 73, 71.5, 74], pd.bdate_range("2027-01-29", "2027-02-03"))
TRADES = pd.DataFrame({"type": ["put", "call", "put"], "K": [90, 100, 110], "S": 100, "r": 0.05, "vol": 0.3, "T": 1})


def prices():
    return [xlasian.price(100, row.K, 0.05, 0.3, 1, row.type) for row in TRADES.itertuples()]


@pytest.mark.parametrize(
    "past",
    [
        HISTORY,
        HISTORY[::-1],
        HISTORY.tz_localize("Asia/Singapore"),
        HISTORY.to_period("D"),
        HISTORY.rename(lambda day: str(day.date())),
        HISTORY.reindex(pd.date_range("2027-01-01", "2027-02-28")),
        HISTORY.astype("Float64").reindex(pd.date_range("2027-01-01", "2027-02-28")),
        HISTORY.to_frame(),
        HISTORY.to_frame("CL1"),
        HISTORY.rename_axis("d").reset_index(name="p"),
        HISTORY.reset_index().set_axis([0, 1], axis=1),
        pd.DataFrame({"Open": 1.0, "Close": HISTORY}).rename_axis("Date"),
        pd.DataFrame({("Open", "CL=F"): 1.0, ("Close", "CL=F"): HISTORY}),
        pd.concat({"WTI": HISTORY}),
        HISTORY.to_dict(),
        HISTORY[1:].reset_index(drop=True),
        pd.Series(HISTORY[1:].to_numpy(), ["Mon", "Tue", "Wed"]),
        HISTORY[1:].reset_index(drop=True).to_frame("anything"),
    ],
    ids=range(18),
)
@pytest.mark.filterwarnings("ignore::xlasian.AsianWarning")
def test_past_prices_land_on_the_days_of_their_index(past):
    assert xlasian.apo(**DEAL, past=past) == xlasian.apo(**DEAL, past=[73, 71.5, 74])


def test_prices_of_two_underlyings_are_not_one_history():
    with pytest.raises(xlasian.BadValue, match="one underlying"):
        xlasian.apo(**DEAL, past=pd.concat({"WTI": HISTORY[:2], "Brent": HISTORY[2:]}))


def test_other_ranges_keep_their_index_too():
    terms = DEAL | {"value_date": "2027-01-04"}
    rows = [[date(2027, 2, 19), 72.4], [date(2027, 3, 22), 71.0]]
    assert xlasian.apo(**terms | {"forward": pd.Series(dict(rows))}) == xlasian.apo(**terms | {"forward": rows})
    swaps = pd.Series([72.0, 70], pd.period_range("2027-02", "2027-03", freq="M"))
    assert xlasian.apo(**terms | {"forward": swaps}, roll="months") == xlasian.apo(**terms)
    for closed in holidays.NYSE(years=2027), pd.Series({date(2027, 2, 15): "A feast"}), {date(2027, 2, 15)}:
        assert xlasian.apo(**terms, holidays=closed) == xlasian.apo(**terms, holidays="CME")
    market = 50, 50, 0.1, 0.4, 1
    weighted = [[-0.3, 1], [-0.2, 2], [-0.1, 3], [0, 4], [1, 5]]
    assert xlasian.tw(*market, fixings=weighted, past=HISTORY[::-1]) == xlasian.tw(
        *market, fixings=pd.Series(dict(weighted)), past=list(HISTORY)
    )


def test_a_books_multi_index_is_read_as_its_columns():
    indexed = TRADES.assign(id=list("abc")).set_index(["id", "type", "K"])
    assert xlasian.book(indexed)["price"].to_dict() == dict(zip("abc", prices(), strict=True))
    with pytest.warns(xlasian.AsianWarning):
        status = xlasian.book(TRADES.set_index(["type", "K"], drop=False).rename_axis([None] * 2).drop(columns="type"))
    assert ["may be its type" in text for text in status["status"]] == [True, False, True]


def test_a_frame_with_no_ids_is_warned_of_with_a_fix_that_works():
    trades = TRADES.set_axis([7, 0, 3])
    with pytest.warns(xlasian.AsianWarning, match=r"trades\.assign\(id=trades\.index\)"):
        assert list(xlasian.book(trades).index) == [1, 2, 3]
    with warnings.catch_warnings(action="error"):
        assert list(trades.assign(price=xlasian.book(trades.assign(id=trades.index))["price"])["price"]) == prices()


def test_arrays_broadcast_and_keep_their_labels():
    def tw(K, sigma=0.3):
        return xlasian.tw(100, K, 0.05, sigma, 1)

    assert tw([90, 110]).tolist() == [tw(90), tw(110)]
    assert tw(np.array([[90], [110]]), (0.2, 0.3)).tolist() == [[tw(K, s) for s in (0.2, 0.3)] for K in (90, 110)]
    assert (tw([90]).shape, tw(np.array(90.0)), tw(np.float32(90))) == ((1,), tw(90), tw(90))
    trades = TRADES.set_axis(list("abc"))
    assert xlasian.price(100, trades.K, 0.05, 0.3, 1, trades.type).to_dict() == dict(zip("abc", prices(), strict=True))
    with pytest.raises(xlasian.BadValue, match="different labels"):
        tw(trades.K, trades.vol[::-1])
    with pytest.raises(xlasian.OutOfRange, match=r"(?s)K is -1.*element 1"):
        tw([90, -1])


def test_help_explains_every_argument_and_the_version_is_known():
    text = " ".join(pydoc.render_doc(xlasian.apo).split())
    assert all(f"{each.name}: {each.help}" in text for each in DEFINITIONS["ASIAN_APO"].parameters)
    assert "open days only" in text
    assert "ArrayLike" not in pydoc.render_doc(xlasian.price)
    assert xlasian.__version__ == metadata.version("xlasian")


@pytest.mark.parametrize("sigma", ["x", 40, "#REF!"])
def test_an_error_survives_pickling(sigma):
    with pytest.raises(xlasian.AsianError) as caught:
        xlasian.tw(50, 50, 0.1, sigma, 1)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), copy.text) == (type(caught.value), caught.value.text)


ODD = [
    *(object(), len, 1j, b"1", {}, {"a": 1}, {"a": [1], "b": [1, 2]}, {1, 2}, [], [[]], [{}], [[1, [2]], [3, 4]]),
    *([[1, 2], [3]], [1, [2]], iter([1]), timedelta(1), date(2027, 1, 1), 10**400, np.zeros((2, 2, 2)), np.array([])),
    *(np.array(["a"]), np.timedelta64(1), np.datetime64("NaT", "D"), pd.NA, pd.NaT, [pd.NA, pd.NA], pd.Series([])),
    *(pd.DataFrame(), pd.Series([1.0, None]), HISTORY, TRADES, TRADES[:0], HISTORY.index, [[{}, {}], [{}, {}]]),
    *([["K", "S"], [{}, pd.NA]], [["date", "price"]], [["date", "price"], [[1], pd.NA]], "²", "9" * 5000),
]


@pytest.mark.slow
@pytest.mark.parametrize("definition", DEFINITIONS.values(), ids=DEFINITIONS)
@pytest.mark.filterwarnings("ignore::xlasian.AsianWarning")
def test_any_object_in_any_place_gives_a_result_or_a_reason(definition):
    function = getattr(xlasian, definition.plan.__name__)
    values = definition.bind(examples.parse(definition.examples[0][0]).values, {})
    faults = []
    for place, odd in ((place, odd) for place in range(len(values)) for odd in ODD):
        try:
            said = str(function(*values[:place], odd, *values[place + 1 :]))
        except xlasian.AsianError as error:
            said = str(error)
        if "xlasian failed" in said:
            faults.append((definition.parameters[place].name, repr(odd)[:40], said[-90:]))
    assert faults == []
