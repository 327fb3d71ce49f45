"""A whole table of trades, priced with their Greeks.

Reading a row is Python, which only one thread can run. So the caller's thread reads the rows, in chunks, while other
threads run the compiled code of the chunks before.
"""

import gc
import os
from collections import deque
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from random import Random
from typing import NamedTuple

from xlasian.core.cost import Cost
from xlasian.core.job import jobs_in_memory, without_garbage_collection
from xlasian.core.unit_seconds import SECONDS
from xlasian.desk.book import row_terms
from xlasian.desk.book.chunks import BookChunk, cost_to_price, seconds_to_hedge
from xlasian.desk.book.markets import BookMarkets
from xlasian.desk.book.results import BookResult, FailedRow
from xlasian.desk.book.row_arguments import NO_DEFAULTS, BookDefaults
from xlasian.desk.book.row_terms import RowTerms
from xlasian.desk.book.trades import BookTrade, BookTrades
from xlasian.inputs.table import Records

_SAMPLED_ROWS = 400  # by which a book's time is judged
_KEPT_SECONDS = 1e-3  # a sampled trade that prices faster is small, so it is kept and need not be read again
_ASSUMED_CORES = 2  # on which it must fit the limit
# A chunk ends at this many rows, or seconds of pricing. A thread waits 5 ms for the interpreter's lock, and a chunk
# must take several times that.
_CHUNK_ROWS = 480
_CHUNK_SECONDS = 0.3
_ROWS_BETWEEN_COLLECTIONS = 2000  # of garbage, which only the search for a vol leaves


_CostedRow = tuple[BookTrade | FailedRow, Cost]  # with what it will cost to price


class _ReadRows(NamedTuple):
    """Consecutive rows that make a chunk."""

    rows: list[BookTrade | FailedRow]
    memory: float  # in bytes, of the one that needs most, as they are priced in turn


class _RowsUnderWay(NamedTuple):
    """Consecutive rows that have been read, and the chunk that is pricing those that were not refused."""

    rows: list[BookTrade | FailedRow]
    chunk: BookChunk
    memory: float  # in bytes, at the chunk's peak

    def results(self) -> list[BookResult]:
        """Waits for each row's result."""
        priced = iter(self.chunk.results())
        return [row if isinstance(row, FailedRow) else next(priced) for row in self.rows]


def _has_room(under_way: Collection[_RowsUnderWay], memory: float) -> bool:
    """Whether a chunk that needs this many bytes may start beside these."""
    most_memory = max([memory, *(rows.memory for rows in under_way)])
    return len(under_way) < jobs_in_memory(most_memory)


class Book:
    """A table of trades with its market data. Rows are read as they are priced, so that a large book needs little
    memory."""

    def __init__(
        self,
        trades: Records,
        curves: Records | None = None,
        past: Records | None = None,
        vols: Records | None = None,
        defaults: BookDefaults = NO_DEFAULTS,
    ) -> None:
        self._trades = BookTrades(trades, BookMarkets(trades, curves, past, vols), defaults)
        self.row_count = len(trades.rows)
        self._has_quotes = trades.has_values("quote")
        self._sampled: dict[int, _CostedRow] = {}  # by number, until they are priced

    def seconds(self, hedged: bool = False) -> float:
        """The time expected for the whole book, from a sample of its rows. `hedged` counts its delta by contract."""
        sample = Random(0).sample(range(self.row_count), min(self.row_count, _SAMPLED_ROWS))
        sample_seconds = 0.0
        for number in sample:
            row, cost = self._read_and_costed(number)
            sample_seconds += cost.seconds
            if hedged and isinstance(row, BookTrade):
                sample_seconds += seconds_to_hedge(row)
            if cost.seconds < _KEPT_SECONDS:
                self._sampled[number] = row, cost
        mean_seconds = sample_seconds / max(len(sample), 1)
        return self.row_count * (SECONDS.book_row + mean_seconds / _ASSUMED_CORES)

    def terms(self) -> list[RowTerms]:
        """What was understood of each row, in order. Nothing is priced."""
        return [row_terms.of(self._read_and_costed(number)[0]) for number in range(self.row_count)]

    def results(self, hedged: bool = False, progress: Callable[[int], object] = lambda done: None) -> list[BookResult]:
        """Each row's result, in order. `hedged` asks for its delta by contract. `progress` is told, after each chunk,
        how many rows are done."""
        cores = os.cpu_count() or 1
        results: list[BookResult] = []
        done_at_last_collection = 0
        with ThreadPoolExecutor(cores) as pool, without_garbage_collection():
            for chunk_results in self._results_by_chunk(pool, cores, hedged):
                results += chunk_results
                progress(len(results))
                if self._has_quotes and len(results) >= done_at_last_collection + _ROWS_BETWEEN_COLLECTIONS:
                    done_at_last_collection = len(results)
                    gc.collect(generation=1)
        return results

    def _results_by_chunk(self, pool: ThreadPoolExecutor, cores: int, hedged: bool) -> Iterator[list[BookResult]]:
        """The results of each chunk in turn. As many are under way as keep the cores busy, if their memory allows."""
        under_way: deque[_RowsUnderWay] = deque()
        rows_read = 0
        while rows_read < self.row_count:
            rows, memory = self._read_chunk(first=rows_read)
            rows_read += len(rows)
            while not _has_room(under_way, memory):
                yield under_way.popleft().results()
            trades = [row for row in rows if isinstance(row, BookTrade)]
            under_way.append(_RowsUnderWay(rows, BookChunk(trades, pool, hedged), memory))
            if len(under_way) > cores:
                yield under_way.popleft().results()
        while under_way:
            yield under_way.popleft().results()

    def _read_chunk(self, first: int) -> _ReadRows:
        """As many rows as make a chunk, from this one on."""
        rows = []
        chunk_seconds = most_memory = 0.0
        for number in range(first, min(first + _CHUNK_ROWS, self.row_count)):
            row, cost = self._sampled.pop(number) if number in self._sampled else self._read_and_costed(number)
            rows.append(row)
            chunk_seconds += cost.seconds
            if cost.memory > most_memory:
                most_memory = cost.memory
            if chunk_seconds > _CHUNK_SECONDS:
                break
        return _ReadRows(rows, most_memory)

    def _read_and_costed(self, number: int) -> _CostedRow:
        """A row's trade and what it will cost to price; or its failure, and no cost."""
        try:
            trade = self._trades.trade(number)
            return trade, cost_to_price(trade)
        except Exception as failure:
            return self._trades.failed(number, failure), Cost()
