"""Numbers that must be whole."""

from xlasian.errors import OutOfRange

_ROUNDING = 1e-9  # a count that a formula misses by less, such as 0.07 × 100, is that count
_LARGEST = 1e15  # a float holds every whole number up to here


def whole_number(name: str, number: float, least: int) -> int:
    """The number as a count. Refuses a fraction, or one below `least`."""
    count = round(number)
    if abs(number - count) > _ROUNDING or not least <= count <= _LARGEST:
        raise OutOfRange(f"{name} is {number:.10g}: enter a whole number from {least} up")
    return count
