"""The strike at which a trade is worth a premium. Each trial is a new trade."""

import math
from collections.abc import Callable

from xlasian.errors import OutOfRange
from xlasian.pricers import solver

RUNS = 20  # prices for one solution, as a rule
# These are shares of the scale, which is about the swap price.
_PRECISION = 1e-10
_FIRST_STEP = 0.1
_FLAT = 0.01  # strikes so far apart that give one premium are a range
_FURTHEST = 1e6  # from the start; further out, rounding in the strike would pass for a premium
_RATIO = 2.0  # between steps
_DIGITS = 7  # of the scale, to which a premium is quoted in a reason


class Search:
    """`value` gives the premium at a strike, which must lie in `room`. Premiums within `noise` of the scale are
    equal."""

    def __init__(
        self, value: Callable[[float], float], start: float, scale: float, room: tuple[float, float], noise: float
    ) -> None:
        self.price = value
        self.tried: dict[float, float] = {}
        self.room = room
        self.scale = scale
        self.noise = noise * scale
        self.low = max(room[0], min(start, room[1]) - _FURTHEST * scale)
        self.high = min(room[1], max(start, room[0]) + _FURTHEST * scale)
        self.start = min(max(start, self.low), self.high)

    def value(self, strike: float) -> float:
        if strike not in self.tried:
            self.tried[strike] = self.price(strike)
        return self.tried[strike]

    def one_way(self, target: float, rises: bool) -> float:
        """For a premium that only rises with the strike, or only falls."""
        end = self.high if (self.value(self.start) < target) == rises else self.low
        strike = self._toward(self.start, end, target)
        if strike is None or self._is_flat(strike):
            raise self._out_of_reach(target, self.start)
        return strike

    def either_side(self, target: float, is_bought: bool) -> float:
        """For a straddle, whose premium turns at the median of the average. That is within a scale of the start."""
        from scipy.optimize import minimize_scalar

        side = 1.0 if is_bought else -1.0
        around = max(self.low, self.start - self.scale), min(self.high, self.start + self.scale)
        turn = float(minimize_scalar(lambda at: side * self.value(float(at)), bounds=around, method="bounded").x)
        found = {self._toward(turn, end, target) for end in (self.low, self.high)}
        strikes = sorted(strike for strike in found if strike is not None)
        if len(strikes) > 1:
            raise OutOfRange(
                f"quote is {target:.10g}, which strikes of {strikes[0]:.7g} and {strikes[1]:.7g} both give: enter one"
            )
        if not strikes:
            raise self._out_of_reach(target, turn)
        return strikes[0]

    def _toward(self, start: float, end: float, target: float) -> float | None:
        def at(distance: float) -> float:
            return min(max(start + math.copysign(distance, end - start), self.low), self.high)

        steps = solver.widening(_FIRST_STEP * self.scale, _RATIO, abs(end - start))
        precision = _PRECISION * self.scale
        found = solver.lowest_root(
            lambda each: self.value(at(each)) - target, steps, self.noise, precision, turns=False
        )
        return None if found is None else at(found)

    def _is_flat(self, strike: float) -> bool:
        """Far from the money a leg is worth nothing, so every strike further out gives the same. The search has
        mostly tried one."""
        further = strike + math.copysign(_FLAT * self.scale, strike - self.start)
        beyond = [each for each in self.tried if (each - further) * (further - strike) >= 0]
        if not self.low <= further <= self.high:
            return False
        return abs(self.value(beyond[0] if beyond else further) - self.value(strike)) <= self.noise

    def _out_of_reach(self, target: float, inside: float) -> OutOfRange:
        """With the premiums that can be reached. One that grows with a strike that has no limit has none either."""
        values = [self.value(inside)]
        for end, limit in zip((self.low, self.high), self.room, strict=True):
            growth = self.value(end) - self.value((inside + end) / 2)
            is_endless = math.isinf(limit) and abs(growth) > self.scale
            values.append(math.copysign(math.inf, growth) if is_endless else self.value(end))
        decimals = _DIGITS - math.ceil(math.log10(self.scale))
        premiums = _between(round(min(values), decimals), round(max(values), decimals))
        strikes = "any strike" if all(map(math.isinf, self.room)) else f"a strike {_between(*self.room)}"
        return OutOfRange(f"quote is {target:.10g}, but {strikes} gives a premium {premiums}: check it, and legs")


def _between(low: float, high: float) -> str:
    if math.isinf(low):
        return f"below {high:z.7g}"
    return f"above {low:z.7g}" if math.isinf(high) else f"between {low:z.7g} and {high:z.7g}"
