"""The pricing of a book's trades, a chunk at a time: their Greeks on another thread, and their implied vols."""

from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import repeat

from xlasian.calling.results import checked
from xlasian.core.cost import MAX_SECONDS, Cost
from xlasian.core.forwards import Hedge
from xlasian.core.unit_seconds import SECONDS
from xlasian.desk.book.results import BookResult, FailedRow, PricedRow, kept_refusal
from xlasian.desk.book.trades import BookTrade
from xlasian.desk.deal import deal_doubts
from xlasian.desk.quotes import doubts
from xlasian.errors import AsianError
from xlasian.inputs import notes
from xlasian.inputs.notes import Doubt
from xlasian.pricers import greeks, implied
from xlasian.pricers.greeks import Greeks
from xlasian.pricers.implied import Implied
from xlasian.pricers.quote_check import QuoteCheck, vol_of

# A chunk with no more trades than this has slow ones. Their searches for a vol are mostly compiled code, so those run
# on the other thread too.
_MOST_SLOW_TRADES = 48


def cost_to_price(trade: BookTrade) -> Cost:
    """The cost expected for a trade's Greeks and its implied vol. Refuses if the Greeks are over the limit; the search
    for a vol may take what they leave."""
    valuation = trade.valuation
    cost = valuation.cost(greeks.cost_in_prices)
    if valuation.market.has_smile:
        cost = Cost(cost.seconds + SECONDS.smile_check * len(valuation.trade), cost.memory)
    if trade.quote is None:
        return cost
    search_seconds = implied.USUAL_TRIALS * (valuation.cost().seconds + SECONDS.book_row)
    return Cost(min(cost.seconds + search_seconds, MAX_SECONDS), cost.memory)


def seconds_to_hedge(trade: BookTrade) -> float:
    """The time that a trade's delta by contract adds to its Greeks."""
    seconds = 0.0
    for leg in trade.valuation.legs:
        added_prices = greeks.cost_in_prices(leg, hedged=True) - greeks.cost_in_prices(leg)
        seconds += added_prices * leg.plan.cost.seconds
    return seconds


class BookChunk:
    """Trades that are priced together, on a thread of the pool, from the moment that the chunk is made. `hedged` asks
    for each trade's delta by contract."""

    def __init__(self, trades: list[BookTrade], pool: ThreadPoolExecutor, hedged: bool) -> None:
        self._trades = trades
        self._pool = pool
        self._hedged = hedged
        self._vols_from_thread: list[Implied | AsianError | None] = []
        self._running: Future[None] = Future()
        try:
            self._batch = greeks.Batch([trade.valuation for trade in trades], hedged)
            self._running = pool.submit(self._run)
        except Exception as failure:
            self._running.set_exception(failure)

    def _run(self) -> None:
        self._batch.run()
        if len(self._trades) <= _MOST_SLOW_TRADES:
            self._vols_from_thread = list(map(_implied_vol, self._trades))

    def results(self) -> list[BookResult]:
        """Waits for each trade's result. If the chunk fails, each is priced alone, so that a fault spoils one row."""
        try:
            self._running.result()
            vols = self._vols_from_thread or map(_implied_vol, self._trades)
            hedges = self._batch.hedges() if self._hedged else repeat({})
            return list(map(_priced_row, self._trades, self._batch.greeks(), vols, hedges))
        except Exception as failure:
            if len(self._trades) == 1:
                [trade] = self._trades
                return [FailedRow(trade.label, kept_refusal(failure), trade.underlying)]
        lone_chunks = (BookChunk([trade], self._pool, self._hedged) for trade in self._trades)
        return [result for chunk in lone_chunks for result in chunk.results()]


def _implied_vol(trade: BookTrade) -> Implied | AsianError | None:
    """The vol that a trade's quote implies, or the reason why there is none; None if it has no quote."""
    if trade.quote is None:
        return None
    valuation = trade.valuation
    try:
        check = QuoteCheck(valuation, trade.quote.middle, nearest=len(valuation.trade) > 1)
        found = check.flat() if valuation.market.has_smile else check.shifted
    except Exception as failure:
        return kept_refusal(failure)
    return kept_refusal(found) if isinstance(found, AsianError) else found


def _doubts_of_results(trade: BookTrade, per_unit: Greeks, found: Implied | AsianError | None) -> list[Doubt]:
    """The doubts of a row's quote and of its broker's delta, which only its results can raise."""
    if not trade.quote and not trade.deal:
        return []
    with notes.RowCollector() as noted:
        if trade.quote:
            doubts.of_fit(trade.quote, per_unit.price)
        doubts.of_other_vol(found)
        if trade.deal:
            deal_doubts.of_delta(trade.deal, per_unit.delta)
    return list(noted.doubts)


def _priced_row(
    trade: BookTrade, per_unit: Greeks, found: Implied | AsianError | None, hedges: Mapping[Hedge, float]
) -> PricedRow:
    """A trade's results, from the Greeks and the hedges of one unit. Refuses figures that overflow."""
    units = trade.understood.holding.units
    held = [units * figure + 0.0 for figure in per_unit]  # adding 0 turns −0 into 0
    checked(sum(held))
    value, delta, gamma, vega, theta, rho = held
    if hedges:
        hedges = {contract: units * unit_delta for contract, unit_delta in hedges.items()}
    return PricedRow(
        trade.label,
        per_unit.price,
        value,
        delta,
        gamma,
        vega,
        theta,
        rho,
        None if found is None else vol_of(found),
        trade.doubts + _doubts_of_results(trade, per_unit, found),
        trade.underlying,
        trade.basis,
        hedges,
    )
