"""The layout of an early-exercise map, which ASIAN_EXERCISE and ASIAN_RATE share."""

import math

from xlasian.calling.results import Table
from xlasian.papers.kernels.exercise_map import ExerciseMap


def exercise_table(label: str, exercise_map: ExerciseMap, dt: float) -> Table:
    """The map as a table, with `label` over its column of heights.

    Each step before expiry has a column, headed by its time. Each height that a path reaches has a row, highest first.
    """
    rows = []
    for height, shares in zip(exercise_map.heights.tolist(), exercise_map.shares.T.tolist(), strict=True):
        if not all(map(math.isnan, shares)):
            cells = [None if math.isnan(share) else share for share in shares]
            rows.append([height, *cells])
    times = [level * dt for level in range(len(exercise_map.shares))]
    return Table([label, *times], rows[::-1])
