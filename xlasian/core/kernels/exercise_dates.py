"""The dates through which an American option is stepped, and how its average builds up over them."""

from typing import NamedTuple

from xlasian.core.units import Array


class ExerciseDates(NamedTuple):
    """Arrays by date, for a spot of 1. The first date is today.

    A date's price joins the average with one weight before the chance to exercise and another after it, which is how
    the trapezoid rule makes fixings of a continuous average.
    """

    times: Array  # years from today
    weights_before: Array  # the weight that the date's price has in the average at exercise
    weights_after: Array  # the further weight that it gets if the option is held
    weights_so_far: Array  # all the weight in the average at exercise, with the past; 0 if there is no average yet
    known_sums: Array  # the weighted sum of past prices and today's; of their logarithms for a geometric average
