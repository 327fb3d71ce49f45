"""A deal in the desk's words, and the markets that it may name."""

from collections.abc import Sequence
from typing import Annotated

from xlasian import inputs
from xlasian.calling.definition import Argument
from xlasian.calling.results import Table
from xlasian.calling.worksheet import worksheet
from xlasian.core.job import Job
from xlasian.desk.conventions import terms
from xlasian.desk.conventions.terms import MarketTerms
from xlasian.desk.deal import deal_legs, market_listing, periods, showing
from xlasian.desk.deal.deal_market import DealInputs
from xlasian.desk.deal.deal_pricing import Deal
from xlasian.desk.deal.lots import DealSizes, read_lots
from xlasian.desk.deal.period_grammar import WrittenPeriod
from xlasian.desk.deal.showing import DealOutput
from xlasian.desk.deal.structures import Structure
from xlasian.desk.quotes import as_of, by_label, quote_grammar, smiles
from xlasian.desk.quotes.as_of import DatedQuotes
from xlasian.desk.quotes.models import PriceModel
from xlasian.desk.quotes.quote_table import QuoteTable
from xlasian.desk.quotes.smiles import DatedVols, Smiles
from xlasian.desk.quotes.two_way import ZERO_COST, TwoWay
from xlasian.functions import average_price
from xlasian.functions.prices import Method
from xlasian.pricers.methods import PricingMethod

_MARKET = Argument(
    terms.read,
    "A name, such as WTI, Brent, LME copper, iron ore, index or spot; or two columns of term and value. "
    "ASIAN_MARKET lists both.",
    takes_range=True,
    are_several=terms.are_several,
)
NamedMarket = Annotated[MarketTerms, _MARKET]
DealPeriod = Annotated[
    Sequence[WrittenPeriod],
    Argument(
        periods.read,
        "A month (Mar 2027); a strip of months (Q2 27, Cal27, Mar27-Jul27); balmo; rows of first date, last date and "
        "optionally lots, each one option; or a column of one option's fixing dates.",
        takes_range=True,
        are_several=periods.are_several,
    ),
]
DealLegs = Annotated[
    Structure,
    Argument(
        deal_legs.read,
        "72 call, 70 swap, 60/80 collar (long the put), 80/90 call spread, 45/60/80 three-way, +1 70P -2 60P; or rows "
        "of quantity, type and strike. A strike may be ATM, and one may be ?, to be solved for.",
        takes_range=True,
        are_several=deal_legs.are_several,
    ),
]
DealForward = Annotated[
    float | QuoteTable | DatedQuotes[QuoteTable],
    Argument(
        by_label.prices,
        "The swap price, fixed days included; with q, today's spot. Or rows of contract and price (futures), month and "
        "swap price (index), or date and price (spot).",
        takes_range=True,
        are_several=by_label.are_several,
    ),
]
DealVolatility = Annotated[
    float | QuoteTable | Smiles | DatedVols | None,
    Argument(
        smiles.vols,
        "One vol; rows of label and vol, labelled as forward is; or a smile: strikes or deltas (25P, ATM, 25C) across, "
        "and those labels, a spot's tenors, or all, down the side. In price units under the normal model. Blank for "
        "an implied vol.",
        takes_range=True,
        are_several=smiles.are_several,
    ),
]
DealRate = Annotated[float, Argument(inputs.rate, "Continuous rate a year, for discounting; with q, for growth too.")]
DealQuote = Annotated[
    TwoWay | None,
    Argument(
        quote_grammar.read,
        "The quoted premium; or a bid and an offer, as 1.10/1.25, for their middle. It has a sign, or says which way "
        "it is paid: call over, put over, debit or credit.",
    ),
]
DealShow = Annotated[
    DealOutput,
    Argument(
        showing.SHOWS,
        "price (default; with ?, the strike), vol, or a table: report, legs, months, hedge, fixings, or terms "
        "for what was understood.",
    ),
]
DealLots = Annotated[
    DealSizes | None,
    Argument(
        read_lots,
        "Lots in each period: one number (default 1), or one for each. Negative if the deal is sold.",
        takes_range=True,
    ),
]
SwapPrice = Annotated[
    float | None,
    Argument(inputs.number, "The broker's reference price. All open forwards shift equally to make it the swap price."),
]
DealYield = Annotated[
    float | None,
    Argument(inputs.rate, "A yield or foreign rate. If given, even as 0, forward is today's spot and grows at r - q."),
]
ListedMarket = Annotated[
    MarketTerms | None, _MARKET._replace(help="A market's name or terms. Blank: list the names.", are_several=None)
]
ContractMonths = Annotated[
    Sequence[WrittenPeriod] | None,
    Argument(periods.read, "The contract months to list, such as Mar27 or Cal27.", takes_range=True),
]


@worksheet
def deal(
    market: NamedMarket,
    period: DealPeriod,
    legs: DealLegs,
    value_date: average_price.ValueDate,
    forward: DealForward,
    sigma: DealVolatility,
    r: DealRate,
    past: average_price.DatedPast = None,
    quote: DealQuote = None,
    show: DealShow = DealOutput.PRICE,
    lots: DealLots = None,
    swap: SwapPrice = None,
    q: DealYield = None,
    correlation: average_price.Correlation = 1.0,
    model: average_price.DatedModel = PriceModel.LOGNORMAL,
    method: Method = PricingMethod.EXACT,
) -> Job[float | Table]:
    """A deal as a broker quotes it, such as WTI Cal27 60/80 collar: its premium per unit, the strike that makes it
    zero-cost, its implied vol, a report with a verdict, or its hedge.

    [Deals](deals.md) covers markets, periods, structures and each table.

    Examples:
        =ASIAN_DEAL("WTI","Cal27","60/80 collar","2026-12-21",70,34%,4%)  ->  -0.73154
        =ASIAN_DEAL("WTI","Cal27","60/? collar","2026-12-21",70,34%,4%)  ->  83.9
        =INDEX(ASIAN_DEAL("WTI","Q2 27","60P","2026-12-21",70,{"25P",0.38;"ATM",0.34},4%,,,"report"),1,2)  ->  2.3
        =ASIAN_DEAL("Brent","Mar27","72 call","2026-12-21",{"May27",70.6;"Jun27",70.3},,0,,3.9,"vol")  ->  0.35
    """
    deal_inputs = DealInputs(
        market=market,
        period=periods.on_date(period, value_date),
        value_date=value_date,
        forward=as_of.on(value_date, forward),
        sigma=as_of.on(value_date, sigma),
        r=r,
        past=past,
        lots=lots,
        swap=swap,
        q=q,
        correlation=correlation,
        model=model,
    )
    if legs.is_costless and not quote:
        quote = ZERO_COST
    return showing.job(Deal(legs, deal_inputs, quote, method), show)


@worksheet
def market(market: ListedMarket = None, period: ContractMonths = None) -> Job[Table]:
    """Spills the names of the markets; or one market's terms, to copy and change; or, with period, each futures
    contract of those months and its last trading day.

    Format the last trading days as dates.

    Examples:
        =INDEX(ASIAN_MARKET("WTI"),8,2)  ->  1000
    """
    table = market_listing.table(market, period)
    return Job(lambda: table)
