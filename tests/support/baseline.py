"""The `linear` lattice for a European call in plain Python loops: the yardstick for the compiled code."""

import math


def plain_tree(S: float, K: float, r: float, sigma: float, T: float, N: int, points: int) -> float:
    """The price on N steps, with this many sums of the prices so far at each node, evenly spaced."""
    up = math.exp(sigma * math.sqrt(T / N))
    p = (math.exp(r * T / N) - 1 / up) / (up - 1 / up)
    discount = math.exp(-r * T / N)

    def path_sum(move: float, out: int, back: int) -> float:
        """The sum of the prices on the path that makes this move `out` times, and then its opposite `back` times."""
        return S * (sum(move**k for k in range(out + 1)) + sum(move ** (out - k) for k in range(1, back + 1)))

    def grid(ups: int, downs: int) -> list[float]:
        """A node's sums, from the lowest that can reach it to the highest."""
        low, high = path_sum(1 / up, downs, ups), path_sum(up, ups, downs)
        return [low + (high - low) * k / (points - 1) for k in range(points)]

    def interpolate(sums: list[float], values: list[float], total: float) -> float:
        width = sums[-1] - sums[0]
        position = min(max((total - sums[0]) / width, 0.0), 1.0) * (points - 1) if width > 0 else 0.0
        below = min(int(position), points - 2)
        return values[below] + (position - below) * (values[below + 1] - values[below])

    grids = [grid(ups, N - ups) for ups in range(N + 1)]
    later = [[max(total / (N + 1) - K, 0.0) for total in sums] for sums in grids]
    for level in range(N - 1, -1, -1):
        for ups in range(level + 1):
            spot = S * up ** (2 * ups - level)
            sums = grid(ups, level - ups)
            values = []
            for total in sums:
                rise = interpolate(grids[ups + 1], later[ups + 1], total + spot * up)
                fall = interpolate(grids[ups], later[ups], total + spot / up)
                values.append(discount * (p * rise + (1 - p) * fall))
            grids[ups], later[ups] = sums, values
    return later[0][0]


def baseline() -> float:
    """The price of the textbook's call, which is the work that benchmarks time."""
    return plain_tree(50, 50, 0.1, 0.4, 1, 60, 100)
