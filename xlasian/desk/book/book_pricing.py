"""A whole table of trades, priced with their Greeks.

Reading a row is Python, which only one thread can run. So the caller's thread reads the rows, in chunks, while other
threads run the compiled code of the chunks before.
"""

import gc
import os
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import repeat
from random import Random
from typing import Any, NamedTuple

from xlasian.calling.results import checked
from xlasian.core.costs import SECONDS
from xlasian.core.forwards import Hedge
from xlasian.core.job import MAX_SECONDS, without_collecting
from xlasian.desk.book.rows import BookTrade, TradeRows
from xlasian.errors import AsianError, described
from xlasian.inputs.table import Records
from xlasian.pricers import greeks, implied
from xlasian.pricers.greeks import Greeks
from xlasian.pricers.quote_check import QuoteCheck, vol_of

RESULTS = ["id", "price", "value", "delta", "gamma", "vega", "theta", "rho", "implied vol", "status"]
_SAMPLE = 400  # rows by which a book's time is judged
_CORES = 2  # on which it must fit the limit
# A chunk ends at so many rows, or seconds of pricing. A thread waits 5 ms for the interpreter's lock, and a chunk must
# take several times that.
_CHUNK_ROWS = 160
_CHUNK_SECONDS = 0.1
_SWEEP_ROWS = 2000  # between collections of garbage, which only the search for a vol leaves
_SLOW_CHUNK = 16  # rows; so few are slow ones, whose search for a vol is mostly compiled code too


class BookResult(NamedTuple):
    """A row's results."""

    cells: list[Any]
    underlying: Any = None
    hedges: dict[Hedge, float] | None = None  # the delta of the whole quantity by contract, if that was asked for

    @property
    def has_failed(self) -> bool:
        return isinstance(self.cells[RESULTS.index("price")], str)


def _seconds(entry: BookTrade) -> float:
    """The Greeks must fit the limit, and the search for an implied vol may take the rest."""
    for_greeks = entry.valuation.cost(greeks.runs).seconds
    if entry.valuation.market.has_smile:
        for_greeks += SECONDS.smile_check * len(entry.valuation.trade)
    if entry.quote is None:
        return for_greeks
    return min(for_greeks + implied.RUNS * (entry.valuation.cost().seconds + SECONDS.book_row), MAX_SECONDS)


def _failed(error: Exception) -> BookResult:
    refusal = described(error)
    return BookResult([*[refusal.text] * (len(RESULTS) - 2), str(refusal)])


def _implied(entry: BookTrade) -> tuple[float | str, list[str]]:
    """The vol, or the remark that says why there is none."""
    if entry.quote is None:
        return "", []
    try:
        check = QuoteCheck(entry.valuation, entry.quote, nearest=len(entry.valuation.trade) > 1)
        vol = vol_of(check.flat() if entry.valuation.market.has_smile else check.shifted)
    except Exception as error:
        vol = described(error)
    return ("", [f"no implied vol: {vol}"]) if isinstance(vol, AsianError) else (vol, [])


def _priced(entry: BookTrade, found: Greeks, implied: tuple[float | str, list[str]], hedges: Any) -> BookResult:
    whole = [entry.quantity * each + 0.0 for each in found]  # adding 0 turns −0 into 0
    checked(sum(whole))
    vol, remarks = implied
    status = f"ok, but {'; '.join(entry.remarks + remarks)}" if entry.remarks or remarks else "ok"
    if hedges:
        hedges = {contract: entry.quantity * delta for contract, delta in hedges.items()}
    return BookResult([found.price, *whole, vol, status], entry.underlying, hedges)


class _Chunk:
    """Rows that are priced together; or if that fails, each alone, so that a fault spoils only its own row."""

    def __init__(self, entries: list[BookTrade], pool: ThreadPoolExecutor, hedged: bool) -> None:
        self.entries = entries
        self.hedged = hedged
        self.pool = pool
        self.running: Future[None] = Future()
        self.vols: list[tuple[float | str, list[str]]] = []
        try:
            self.batch = greeks.Batch([entry.valuation for entry in entries], hedged)
            self.running = pool.submit(self._run)
        except Exception as error:
            self.running.set_exception(error)

    def _run(self) -> None:
        self.batch.run()
        if len(self.entries) <= _SLOW_CHUNK:
            self.vols = list(map(_implied, self.entries))

    def lines(self) -> list[BookResult]:
        try:
            self.running.result()
            vols = self.vols or map(_implied, self.entries)
            hedges = self.batch.hedges() if self.hedged else repeat(None)
            return list(map(_priced, self.entries, self.batch.greeks(), vols, hedges))
        except Exception as error:
            if len(self.entries) == 1:
                return [_failed(error)]
            return [line for entry in self.entries for line in _Chunk([entry], self.pool, self.hedged).lines()]


class Book:
    """Rows are read as they are priced, so that a large book needs little memory."""

    def __init__(self, trades: Records, today: int | None = None, **markets: Records | None) -> None:
        """`markets` are the tables curves, past and vols."""
        self.rows = TradeRows(trades, markets, today)
        self.count = len(trades.rows)

    def seconds(self) -> float:
        """From a sample of the rows."""
        sample = Random(0).sample(range(self.count), min(self.count, _SAMPLE))
        pricing = sum(self._read(number)[1] for number in sample) / max(len(sample), 1)
        return self.count * (SECONDS.book_row + pricing / _CORES)

    def lines(self, hedged: bool = False, progress: Callable[[int], object] = lambda done: None) -> list[BookResult]:
        """In order. `progress` is told how many are done."""
        cores = os.cpu_count() or 1
        under_way: deque[tuple[list[BookTrade | BookResult], _Chunk]] = deque()
        start = swept = 0
        done: list[BookResult] = []
        with ThreadPoolExecutor(cores) as pool, without_collecting():
            while len(done) < self.count:
                while start < self.count and len(under_way) <= cores:
                    read = self._read_from(start)
                    under_way.append(
                        (read, _Chunk([each for each in read if isinstance(each, BookTrade)], pool, hedged))
                    )
                    start += len(read)
                done += self._finished(len(done), *under_way.popleft())
                progress(len(done))
                if len(done) >= swept + _SWEEP_ROWS:
                    swept = len(done)
                    gc.collect(1)
        return done

    def _read(self, number: int) -> tuple[BookTrade | BookResult, float]:
        """An entry, or the results that refuse it; and its seconds."""
        try:
            entry = self.rows.entry(number)
            return entry, _seconds(entry)
        except Exception as error:
            return _failed(error), 0.0

    def _read_from(self, start: int) -> list[BookTrade | BookResult]:
        read, total = [], 0.0
        for number in range(start, min(start + _CHUNK_ROWS, self.count)):
            entry, seconds = self._read(number)
            read.append(entry)
            total += seconds
            if total > _CHUNK_SECONDS:
                break
        return read

    def _finished(self, start: int, read: list[BookTrade | BookResult], chunk: _Chunk) -> list[BookResult]:
        priced = iter(chunk.lines())
        lines = [next(priced) if isinstance(each, BookTrade) else each for each in read]
        for number, line in enumerate(lines, start):
            line.cells.insert(0, self.rows.label(number))
        return lines
