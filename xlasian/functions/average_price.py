"""Average price options by date."""

from typing import Annotated

from xlasian import inputs
from xlasian.calling.definition import Argument
from xlasian.calling.results import Table
from xlasian.calling.worksheet import worksheet
from xlasian.core.dates import Month
from xlasian.core.history import History
from xlasian.core.job import Job
from xlasian.core.option import OptionType
from xlasian.desk.apo import apo_reports, apo_valuation, rolls
from xlasian.desk.apo.apo_valuation import ApoMarket, ApoOption
from xlasian.desk.apo.rolls import BlankRoll, Roll
from xlasian.desk.conventions import calendars
from xlasian.desk.conventions.calendars import Calendar
from xlasian.desk.quotes import as_of, quote_grammar, tables
from xlasian.desk.quotes.as_of import DatedQuotes
from xlasian.desk.quotes.models import PriceModel
from xlasian.desk.quotes.quote_table import QuoteTable
from xlasian.desk.quotes.two_way import TwoWay
from xlasian.functions import arguments as arg
from xlasian.functions.prices import Method
from xlasian.inputs import Words, dates, lists, months, number, within
from xlasian.pricers.methods import PricingMethod

ValueDate = Annotated[int, Argument(dates.day, "The day of the valuation. The clock is never read.")]
FirstDate = Annotated[
    list[int | Month],
    Argument(
        lists.one_list(months.day_or_month, lists.DAYS),
        "First day of the average, or its first month, such as Mar 2027; or two or more fixing dates, "
        "with last_date blank.",
        takes_range=True,
    ),
]
LastDate = Annotated[
    int | Month | None,
    Argument(
        months.day_or_month,
        "Last day of the average, or its last month. Every weekday that is no holiday fixes, with equal weight.",
    ),
]
Forward = Annotated[
    float | QuoteTable | DatedQuotes[QuoteTable],
    Argument(
        tables.curve,
        "Rows of date, price and optionally vol; or one price, which is for the open days only. Once days have fixed, "
        "that is not the month's swap price: for that, give a row of month and price, with roll months.",
        takes_range=True,
    ),
]
DatedStrike = Annotated[
    float,
    Argument(within(-arg.MAX_AMOUNT, arg.MAX_AMOUNT, "enter a price"), "Strike. Negative only under the normal model."),
]
DatedRate = Annotated[
    float, Argument(inputs.rate, "Continuous rate a year, for discounting only. 0 prices a margined option.")
]
DatedVolatility = Annotated[
    float | None,
    Argument(
        number, "Volatility a year: 0.3 or 30%; in price units under the normal model. Blank when forward carries vols."
    ),
]
QuotedVolatility = Annotated[
    float | None,
    Argument(
        number,
        "Your volatility a year: 0.3 or 30%; in price units under the normal model. Blank when forward carries vols, "
        "or if only the implied vol is wanted.",
    ),
]
DatedPast = Annotated[
    History | None,
    Argument(
        tables.past,
        "Rows of date and price; prices in order; or the average of the days before value_date. "
        "Today's fixing is used if given, and otherwise is today's forward.",
        takes_range=True,
    ),
]
Holidays = Annotated[
    Calendar | None,
    Argument(
        calendars.calendar,
        "Days with no settlement price: any mix of dates, CME, ICE, LME, TARGET, SGX, Baltic and country codes.",
        takes_range=True,
    ),
]
PayDate = Annotated[
    int | None,
    Argument(dates.day, "Discounting runs to this day, after which the value is 0. Default: the last fixing."),
]
DatedRoll = Annotated[
    Roll | BlankRoll,
    Argument(
        rolls.ROLLS,
        "What a row of forward is. futures (default): a contract, used up to and including its date. "
        "before expiry: the same, but not on that day. months: a month's swap price, fixed days included. "
        "curve: a point, with lines between.",
    ),
]
Correlation = Annotated[
    float,
    Argument(
        within(0, 1, "enter 0 to 1, such as 0.95 or 95%"),
        "The correlation between two futures contracts, from 0 to 1. Default 1.",
    ),
]
DatedModel = Annotated[
    PriceModel,
    Argument(
        Words("lognormal|Black|Black 76", "normal|Bachelier", kind=PriceModel),
        "lognormal (default), or normal for differentials and negative prices.",
    ),
]
Strip = Annotated[
    bool,
    Argument(
        inputs.flag,
        "TRUE: each calendar month is its own option, paid on its last fixing, "
        "and the result is the mean over the months not yet paid.",
    ),
]
Quote = Annotated[
    TwoWay, Argument(quote_grammar.read, "The quoted premium; or a bid and an offer, as 1.10/1.25, for their middle.")
]


@worksheet
def apo(
    value_date: ValueDate,
    first_date: FirstDate,
    last_date: LastDate,
    forward: Forward,
    K: DatedStrike,
    r: DatedRate,
    sigma: DatedVolatility,
    call_put: arg.CallPut = OptionType.CALL,
    past: DatedPast = None,
    holidays: Holidays = None,
    pay_date: PayDate = None,
    roll: DatedRoll = rolls.BLANK,
    correlation: Correlation = 1.0,
    model: DatedModel = PriceModel.LOGNORMAL,
    strip: Strip = False,
    method: Method = PricingMethod.EXACT,
) -> Job[float]:
    """An average price option by date: an average of daily settlements, partly fixed, rolling between futures and paid
    later. Time is actual/365 from value_date.

    [Options by date](dated.md) covers calendars, curves, past prices and strips.

    Examples:
        =ASIAN_APO("2026-12-21","2027-02-01","2027-02-28",72.4,73,4%,34%,"call",,"CME","2027-03-05")  ->  3.318718
        =ASIAN_APO("2026-12-21","2027-02-01","2027-02-28",-1.5,-1,4%,6,,,"CME","2027-03-05",,,"normal")  ->  0.650742
        =ASIAN_APO("2026-12-21","Feb27",,{"2027-02-22",72,0.34;"2027-03-22",71,0.3},73,4%,,,,,,,0.9,,,"mc")  ->  2.89
        =ASIAN_APO("2026-12-21","Aug27","Sep27",{"2027-08-31",3.1;"2027-09-30",3.4},3.2,4%,90%,,,,,,0.5)  ->  0.8168
    """
    option = ApoOption(
        first_date=first_date,
        last_date=last_date,
        K=K,
        call_put=call_put,
        holidays=holidays,
        pay_date=pay_date,
        strip=strip,
    )
    market = ApoMarket(
        value_date=value_date,
        forward=as_of.on(value_date, forward),
        r=r,
        sigma=sigma,
        past=past,
        roll=roll,
        correlation=correlation,
        model=model,
    )
    valuation = apo_valuation.valuation(option, market, method)
    return Job(valuation.price, valuation.cost())


@worksheet
def quote(
    quote: Quote,
    value_date: ValueDate,
    first_date: FirstDate,
    last_date: LastDate,
    forward: Forward,
    K: DatedStrike,
    r: DatedRate,
    sigma: QuotedVolatility,
    call_put: arg.CallPut = OptionType.CALL,
    past: DatedPast = None,
    holidays: Holidays = None,
    pay_date: PayDate = None,
    roll: DatedRoll = rolls.BLANK,
    correlation: Correlation = 1.0,
    model: DatedModel = PriceModel.LOGNORMAL,
    strip: Strip = False,
    method: Method = PricingMethod.EXACT,
) -> Job[Table]:
    """Checks a quote. Spills rows of label and value: fair value, implied vol, where the average stands, the Greeks in
    the forward, and the delta of each futures contract.

    | Row | Is |
    |---|---|
    | `fair value`, `quote - fair` | ASIAN_APO, and the quote less that |
    | `implied vol`, `implied vol (TW)` | By `method`, and by Turnbull-Wakeman; with several vols, their mean |
    | `vol points` | Implied less given; with several vols, their common shift. A point is 0.01 under either model |
    | `swap price` | The expected average |
    | `fixed so far` | The average of the prices that have fixed; blank if none has |
    | `effective strike` | What the open fixings must average for the option to finish at the money |
    | `delta`, `gamma` | For an equal shift in every price in `forward` |
    | `vega`, `theta`, `rho` | Per vol point, calendar day and rate point, with the table of forwards and vols held |
    | `delta 2027-02-22`, ... | For each futures contract that has an open fixing; for monthly swaps, `delta Mar27` |
    | `check` | There only if something is [doubted](conventions.md#doubts) |

    A quote that no volatility gives spoils only the rows of implied vol. With no vol given, the Greeks are at the
    implied one, and `fair value`, `quote - fair` and `vol points` are blank.

    Examples:
        =INDEX(ASIAN_QUOTE(3.53,"2026-12-21","2027-02-01","2027-02-28",72.4,73,4%,34%,,,"CME"),3,2)  ->  0.3597
    """
    option = ApoOption(
        first_date=first_date,
        last_date=last_date,
        K=K,
        call_put=call_put,
        holidays=holidays,
        pay_date=pay_date,
        strip=strip,
    )
    market = ApoMarket(
        value_date=value_date,
        forward=as_of.on(value_date, forward),
        r=r,
        sigma=sigma,
        past=past,
        roll=roll,
        correlation=correlation,
        model=model,
    )
    return apo_reports.quote_report(option, market, method, quote)


@worksheet
def fixings(
    value_date: ValueDate,
    first_date: FirstDate,
    last_date: LastDate,
    forward: Forward,
    K: DatedStrike,
    r: DatedRate,
    sigma: DatedVolatility,
    call_put: arg.CallPut = OptionType.CALL,
    past: DatedPast = None,
    holidays: Holidays = None,
    pay_date: PayDate = None,
    roll: DatedRoll = rolls.BLANK,
    correlation: Correlation = 1.0,
    model: DatedModel = PriceModel.LOGNORMAL,
    strip: Strip = False,
    method: Method = PricingMethod.EXACT,
) -> Job[Table]:
    """Spills a row for each fixing of ASIAN_APO: date, weight, fixed or open, price and vol.

    Format the first column as dates. A strip lists the months that are not yet paid.

    Examples:
        =INDEX(ASIAN_FIXINGS("2027-02-02","2027-02-01","2027-02-28",72.4,73,4%,34%,"call",71.64,"CME"),1,4)  ->  71.64
    """
    option = ApoOption(
        first_date=first_date,
        last_date=last_date,
        K=K,
        call_put=call_put,
        holidays=holidays,
        pay_date=pay_date,
        strip=strip,
    )
    market = ApoMarket(
        value_date=value_date,
        forward=as_of.on(value_date, forward),
        r=r,
        sigma=sigma,
        past=past,
        roll=roll,
        correlation=correlation,
        model=model,
    )
    return apo_reports.fixings_report(apo_valuation.valuation(option, market, method))
