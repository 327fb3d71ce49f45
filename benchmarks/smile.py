"""The error of reading a smile at the option's own strike, in vol points, against a local-vol price.

The surfaces are invented, in the shapes that those markets have. Strikes run from the 5-delta put to the 5-delta call.
"""

from benchmarks.timing import table
from tests.support.smile_errors import AVERAGES, DELTAS, SURFACES, errors, vol_at_delta
from xlasian.core.units import POINT

if __name__ == "__main__":
    rows, own = [], 0.0
    for name, surface in SURFACES.items():
        put, call = (vol_at_delta(surface, 1.0, DELTAS[each]) for each in ("25P", "25C"))
        title = f"{name}: {surface.vol:.0%}, with a 25RR of {(call - put) / POINT:+.1f}"
        for average, days in AVERAGES.items():
            found = errors(surface, days)
            rows.append([title, average, *(f"{each:.2f}" for each in found[:3])])
            title, own = "", max(own, found.own)
    table(["Surface", "Average", "By strike", "By delta", "At-the-money vol"], rows)
    print(f"A grid half as fine moves the local-vol price by at most {own:.3f} points.")
