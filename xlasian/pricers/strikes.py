"""The strike at which a trade is worth a premium. Each trial is a new trade."""

import math
from collections.abc import Callable

from xlasian.errors import OutOfRange
from xlasian.pricers import solver

USUAL_TRIALS = 20  # prices for one solution, as a rule
_RATIO = 2.0  # between the distances of two trials from the start
_DIGITS = 7  # of the search's scale, to which a refusal quotes a premium
# These are multiples of the search's scale.
_PRECISION = 1e-10
_FIRST_STEP = 0.1
_RANGE = 0.01  # strikes so far apart that give one premium are a range
_FURTHEST = 1e6  # from the start; further out, rounding in the strike would pass for a premium


class Search:
    """A search for the strike that gives a premium.

    `value` gives the premium at a strike. The search begins at `start`, and keeps within `room`, the lowest and the
    highest strike that the trade allows. `scale` is the size of a strike: about the swap price. Premiums that differ by
    no more than `noise` × `scale` are equal.
    """

    def __init__(
        self, value: Callable[[float], float], start: float, scale: float, room: tuple[float, float], noise: float
    ) -> None:
        self.noise = noise * scale  # as a premium
        self._price = value
        self._premiums: dict[float, float] = {}  # by strike, in the order tried
        self._scale = scale
        self._lowest_allowed, self._highest_allowed = room
        # The strikes that may be tried, which are finite even if the room is not.
        self._low = max(self._lowest_allowed, min(start, self._highest_allowed) - _FURTHEST * scale)
        self._high = min(self._highest_allowed, max(start, self._lowest_allowed) + _FURTHEST * scale)
        self._start = min(max(start, self._low), self._high)

    def value(self, strike: float) -> float:
        """The premium at this strike, which is worked out only once."""
        if strike not in self._premiums:
            self._premiums[strike] = self._price(strike)
        return self._premiums[strike]

    def one_way(self, target: float, rises: bool) -> float:
        """The strike that gives the target, for a premium that only `rises` with the strike, or else only falls."""
        needs_more = self.value(self._start) < target
        end = self._high if needs_more == rises else self._low
        strike = self._first_strike(self._start, end, target)
        if strike is None or self._is_flat(strike):
            raise self._out_of_reach(target, self._start)
        return strike

    def either_side(self, target: float, is_bought: bool) -> float:
        """The strike that gives the target for a straddle. Refuses if there is one on each side of the turn.

        A straddle's premium turns at the median of the average, which is within a scale of the start.
        """
        from scipy.optimize import minimize_scalar

        side = 1.0 if is_bought else -1.0
        around_start = max(self._low, self._start - self._scale), min(self._high, self._start + self._scale)
        least = minimize_scalar(lambda strike: side * self.value(float(strike)), bounds=around_start, method="bounded")
        turn = float(least.x)
        below = self._first_strike(turn, self._low, target)
        above = self._first_strike(turn, self._high, target)
        if below is None:
            if above is None:
                raise self._out_of_reach(target, turn)
            return above
        if above is not None and above != below:
            raise OutOfRange(
                f"quote is {target:.10g}, which strikes of {below:.7g} and {above:.7g} both give: enter one"
            )
        return below

    def _first_strike(self, start: float, end: float, target: float) -> float | None:
        """The first strike on the way from `start` to `end` that gives the target, or None."""

        def strike_at(distance: float) -> float:
            return min(max(start + math.copysign(distance, end - start), self._low), self._high)

        def gap(distance: float) -> float:
            return self.value(strike_at(distance)) - target

        trials = solver.widening(_FIRST_STEP * self._scale, _RATIO, abs(end - start))
        distance = solver.lowest_root(gap, trials, self.noise, _PRECISION * self._scale, can_turn=False)
        return None if distance is None else strike_at(distance)

    def _is_flat(self, strike: float) -> bool:
        """Whether strikes further from the start give the same premium as this one, as they do once a leg is worthless.

        The search has mostly tried such a strike already.
        """
        further = strike + math.copysign(_RANGE * self._scale, strike - self._start)
        if not self._low <= further <= self._high:
            return False
        tried_beyond = (tried for tried in self._premiums if (tried - further) * (further - strike) >= 0)
        witness = next(tried_beyond, further)
        return abs(self.value(witness) - self.value(strike)) <= self.noise

    def _out_of_reach(self, target: float, inside: float) -> OutOfRange:
        """The refusal of a target that no one strike gives.

        It names the range of premiums that can be reached, from those at both ends and at a strike `inside` them.
        """
        premiums = [
            self.value(inside),
            self._premium_at_end(inside, self._low, self._lowest_allowed),
            self._premium_at_end(inside, self._high, self._highest_allowed),
        ]
        decimals = _DIGITS - math.ceil(math.log10(self._scale))
        reachable = _range_in_words(round(min(premiums), decimals), round(max(premiums), decimals))
        if math.isinf(self._lowest_allowed) and math.isinf(self._highest_allowed):
            strikes = "any strike"
        else:
            strikes = f"a strike {_range_in_words(self._lowest_allowed, self._highest_allowed)}"
        return OutOfRange(f"quote is {target:.10g}, but {strikes} gives a premium {reachable}: check it, and legs")

    def _premium_at_end(self, inside: float, end: float, allowed: float) -> float:
        """The premium at one end of the search. It is infinite if it still grows there, and the strike has no limit."""
        growth = self.value(end) - self.value((inside + end) / 2)
        if math.isinf(allowed) and abs(growth) > self._scale:
            return math.copysign(math.inf, growth)
        return self.value(end)


def _range_in_words(low: float, high: float) -> str:
    """A range as a refusal writes it. One of its ends may be infinite."""
    if math.isinf(low):
        return f"below {high:z.7g}"
    if math.isinf(high):
        return f"above {low:z.7g}"
    return f"between {low:z.7g} and {high:z.7g}"
