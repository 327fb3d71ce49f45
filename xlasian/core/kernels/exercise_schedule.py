"""The dates on which an American option is stepped, for a spot of 1."""

from typing import NamedTuple

from xlasian.core.units import Array


class ExerciseSchedule(NamedTuple):
    """The first date is today. A date's price joins the average with one weight before exercise and one after, which
    is how the trapezoid rule makes fixings of a continuous average."""

    times: Array
    before: Array
    after: Array
    counted: Array  # the weight in the average at exercise, the past included; 0 where there is no average yet
    known: Array  # by date: the weighted sum of the past and of today; of logarithms for a geometric average
