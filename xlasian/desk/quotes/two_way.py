"""A broker's quote as it was read: one premium, or a bid and an offer; and the verdict on it."""

from enum import StrEnum
from typing import NamedTuple

from xlasian.errors import BadValue

_SAME = 1e-9  # of the swap price or the premium: a quote so near the fair value is that value


class QuoteVerdict(StrEnum):
    """What to do with a structure, as its legs are written, at the broker's price."""

    BUY = "buy"
    SELL = "sell"
    FAIR = "fair"
    CHECK = "check"  # a doubt could turn the verdict


class PremiumDirection(StrEnum):
    """Which way a premium with no sign is paid."""

    CALL_OVER = "call over"  # by whoever buys the call
    PUT_OVER = "put over"
    DEBIT = "debit"  # by whoever holds the legs as they are written
    CREDIT = "credit"


class TwoWay(NamedTuple):
    """A bid and an offer, which are equal if only one premium is quoted."""

    bid: float
    offer: float
    direction: PremiumDirection | None = None  # if it has one, it is yet to be `signed`
    is_unsigned: bool = False  # it has neither a sign nor a direction, and is taken as a debit

    @property
    def middle(self) -> float:
        return (self.bid + self.offer) / 2

    def scaled(self, factor: float) -> "TwoWay":
        """The quote in another unit, in which it is so many times what it was."""
        return self._replace(bid=factor * self.bid, offer=factor * self.offer)

    def signed(self, call_side: float = 0.0, is_sold: bool = False) -> "TwoWay":
        """The quote for the legs as they are written, with its direction as a sign. Refuses one that does not fit.

        `call_side` is 1 if they buy a call against a put, -1 if they sell it, and otherwise 0. `is_sold` says that the
        holder has sold them.
        """
        if self.direction is None:
            return self
        if self.direction in (PremiumDirection.DEBIT, PremiumDirection.CREDIT):
            if is_sold:
                raise BadValue(
                    f"quote says {self.direction}, but the trade is sold, so that could be for the seller or for the "
                    "legs as they are written: give their premium a sign instead"
                )
            sign = 1.0 if self.direction is PremiumDirection.DEBIT else -1.0
        elif call_side:
            sign = call_side if self.direction is PremiumDirection.CALL_OVER else -call_side
        else:
            raise BadValue(
                f"quote says {self.direction}, but the trade does not set a call against a put: write debit or credit, "
                "or leave it out"
            )
        bid, offer = sorted((sign * self.bid + 0.0, sign * self.offer + 0.0))  # adding 0 turns −0 into 0
        return TwoWay(bid, offer)

    def verdict(self, fair: float, swap_price: float) -> QuoteVerdict:
        """Buy if the fair value is above the offer, and sell if it is below the bid."""
        slack = _SAME * max(abs(swap_price), abs(fair))
        if fair > self.offer + slack:
            return QuoteVerdict.BUY
        if fair < self.bid - slack:
            return QuoteVerdict.SELL
        return QuoteVerdict.FAIR

    def __str__(self) -> str:
        bid, offer = f"{self.bid:.15g}", f"{self.offer:.15g}"
        if bid == offer:
            return bid
        could_be_last_digits = offer.isdecimal() and not self.bid.is_integer()
        return f"{bid}/{offer}.0" if could_be_last_digits else f"{bid}/{offer}"


ZERO_COST = TwoWay(0.0, 0.0)
