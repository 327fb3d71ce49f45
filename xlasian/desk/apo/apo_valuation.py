"""The trade and the market of a function that takes dates."""

from collections.abc import Sequence
from typing import NamedTuple

from xlasian.core import averaging
from xlasian.core.dates import Month, month_of, to_date
from xlasian.core.forwards import Curve
from xlasian.core.history import History
from xlasian.core.kernels.bumps import NO_BUMP
from xlasian.core.market import Market
from xlasian.core.option import SIGNS, Option, OptionLeg, OptionType
from xlasian.core.smile import Smile
from xlasian.core.units import Array
from xlasian.core.vols import FlatVol, VolTable
from xlasian.desk.conventions import calendars
from xlasian.desk.conventions.schedules import fixing_days
from xlasian.desk.conventions.terms import MarketTerms
from xlasian.desk.quotes import rolls, smiles, tables
from xlasian.desk.quotes.models import PriceModel, check_model, checked_vol
from xlasian.desk.quotes.smiles import Smiles
from xlasian.desk.quotes.tables import PriceRows
from xlasian.errors import BadValue, OutOfRange
from xlasian.pricers.methods import PricingMethod
from xlasian.pricers.valuation import Valuation

_NO_PRICES = History(by_day={})


class ApoOption(NamedTuple):
    """The arguments of ASIAN_APO that say what is owned, each as read."""

    first_date: list[int | Month]
    last_date: int | Month | None
    K: float
    call_put: OptionType
    holidays: calendars.Calendar | None
    pay_date: int | None
    strip: bool


class ApoMarket(NamedTuple):
    """The arguments of ASIAN_APO that say what is known, each as read."""

    value_date: int
    forward: PriceRows
    r: float
    sigma: float | Smiles | None
    past: History | None
    roll: str
    correlation: float
    model: PriceModel


def valuation(owned: ApoOption, known: ApoMarket, method: PricingMethod) -> Valuation:
    """The option, or each unpaid month of the strip in equal shares, in its market."""
    first_date, last_date, K, call_put, holidays, pay_date, strip = owned
    value_date, forward, r, sigma, past, roll, correlation, model = known
    holidays = holidays or calendars.WEEKDAYS
    days = fixing_days(first_date, last_date, holidays)
    normal = model == PriceModel.NORMAL
    linear = roll == "curve" and len(forward.days) > 1
    check_model(normal, method, "K", (K,))

    options = [
        Option(averaging.evenly_weighted(own), payment, K, SIGNS[call_put])
        for own, payment in _periods(days, pay_date, strip)
        if payment >= value_date
    ]
    history = tables.disambiguated(past, days) if past else _NO_PRICES
    if strip and options:
        history = history.dated(days, options[0].averaging.when, value_date)

    forward = rolls.laid_out(forward, roll)
    if forward.has_gaps:
        forward = rolls.without_gaps(forward, _open_days(days, options, history, value_date), linear)
    curve = Curve(forward.days, forward.prices, linear)
    if roll == "months" and len(open_days := _open_days(days, options, history, value_date)):
        unpaid = days[days >= options[0].averaging.when[0]]
        fixed = rolls.fixed_in(month_of(open_days[0]), holidays, history, unpaid, value_date)
        curve = rolls.swaps(curve, open_days, fixed, holidays)
    vols: FlatVol | VolTable | Smile
    if isinstance(sigma, Smiles):
        vols = _smile(sigma, curve, roll, _open_days(days, options, history, value_date), normal, value_date)
    else:
        vols = _vols(forward, sigma, normal, linear, value_date)
    market = Market(
        forwards=curve,
        vols=vols,
        r=r,
        history=history,
        value_date=value_date,
        correlation=correlation,
        normal=normal,
    )
    return Valuation([OptionLeg(1 / len(options), option) for option in options], market, method)


def _open_days(days: Array, unpaid: Sequence[Option], history: History, today: int) -> Array:
    if not unpaid:
        return days[:0]
    days = days[days >= unpaid[0].averaging.when[0]]
    return days[len(history.prices(days, today)) :]


def _periods(days: Array, pay_date: int | None, strip: bool) -> list[tuple[Array, float]]:
    """The fixings of each option, and its day of payment."""
    if pay_date is None:
        return [(own, own.item(-1)) for own in (averaging.by_month(days) if strip else [days])]
    if strip:
        raise BadValue("pay_date is given, but a strip pays each month on its last fixing: leave pay_date blank")
    if pay_date < days[-1]:
        raise OutOfRange(
            f"pay_date is {to_date(pay_date)}, before the last fixing on {to_date(days[-1])}: enter a later date"
        )
    return [(days, pay_date)]


def _vols(forward: PriceRows, sigma: float | None, normal: bool, linear: bool, today: int) -> FlatVol | VolTable:
    if forward.vols is None:
        if sigma is None:
            raise BadValue("sigma is blank: enter a volatility, or give forward a third column of vols")
        return FlatVol(checked_vol("sigma", sigma, normal))
    if sigma is not None:
        raise BadValue("sigma is given, and so are vols in forward: leave one of them out")
    vols = forward.vols.tolist()
    for vol in min(vols), max(vols):
        checked_vol("forward's vol", vol, normal)
    return VolTable(forward.days, forward.vols, linear).from_day(today)


def _smile(given: Smiles, curve: Curve, roll: str, open_days: Array, normal: bool, today: int) -> FlatVol | Smile:
    """A book's, whose rows are labelled as the curve's are."""
    if not len(open_days):
        return FlatVol(0.0)
    [forwards], contracts = curve.at(open_days, open_days, 0.0, NO_BUMP)
    smiles.check_fits(given, float(forwards.mean()), normal)
    served = curve.hedges_for(open_days, contracts)
    if given.screen and not (served or curve.linear):
        raise BadValue(f"forward is one price, but {given.name} has a smile for each contract or date: give a curve")
    averages = "spot" if curve.linear else "index" if roll == "months" else "futures"
    return smiles.laid_out(given, served, MarketTerms(averages), open_days, today)
