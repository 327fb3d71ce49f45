"""Seconds for one unit of each kind of work, on one core of the benchmark machine.

Each plan counts its units and multiplies by these. `python -m benchmarks.costs` fits them again, and shows each
estimate beside the time taken. They are rounded up from the fit, as the largest calls outgrow the processor's cache.
They are never timed on a user's machine, so that every machine refuses the same calls.
"""

from dataclasses import dataclass


@dataclass
class SecondsPerUnit:
    """Each field is named for its unit of work. It is not frozen, because the fit varies one field at a time."""

    # Sums of lognormals
    basket: float = 3e-5  # a basket that Python puts together
    fixing: float = 5e-8  # a fixing, in a closed form's one pass
    curran_fixing: float = 1e-7  # a fixing, in Curran's formula
    recursion_point: float = 1.2e-8  # a point of the exact recursion's grids
    moment: float = 2.5e-8  # a pair of terms, or a fixing and a later contract
    third_moment: float = 5e-11  # a triple of terms
    sampled_term: float = 9e-8  # a term, at one sampled point
    eigen: float = 2e-10  # an eigendecomposition takes the cube of its matrix's size of these
    # Monte Carlo
    scrambles: float = 0.02  # scrambling the points, once for a simulation
    path: float = 5e-8
    path_price: float = 3e-8  # a price on a path
    path_product: float = 5e-11  # a pair of prices on a path
    # Early exercise
    floating_state: float = 1e-7  # a state on one date, for a floating strike
    fixed_state: float = 8e-9  # a state on one date, for a fixed strike
    fixed_tap: float = 3e-10  # one state's term in a Gaussian step
    date_pair: float = 4e-8  # a pair of exercise dates
    # Lattices. A sum is one running total of prices that a node keeps
    node: float = 5e-8
    even_sum: float = 2.5e-9  # on an evenly spaced grid
    even_exercise: float = 1.5e-9  # the test for exercise at a sum, which only that quickest grid notices
    sorted_sum: float = 1e-8  # on an uneven grid
    cubic_sum: float = 1.2e-8  # on a grid that cubics interpolate
    arithmetic_path: float = 1.7e-8  # a path, when every one is followed
    geometric_path: float = 3e-8  # such a path, for a geometric average
    trinomial_sum: float = 4e-9  # on Dai and Lyuu's lattice
    geometric_sum: float = 3e-9  # on Cho and Lee's lattice
    partition: float = 2e-10  # the combinatorial method takes N³ of these
    rate_sum: float = 1e-9  # on the tree of the short rate
    python_step: float = 2e-5  # a level that numpy works out
    # Reset options. A state is a strike with an average, and a row is one average with all its strikes
    scaled_state: float = 2e-9  # on the grid that is scaled by the spot
    scaled_exercise: float = 1e-9  # the test for exercise at a state
    scaled_row: float = 2e-7
    limit_state: float = 3e-9  # in the continuous limit
    node_state: float = 5e-9  # on Kim, Chang and Byun's grid at each node
    node_strike: float = 1.4e-8  # a strike on that grid
    reset_node: float = 1e-6  # that method takes N² of these
    reset_path: float = 5e-8  # a path, when every one is followed
    # Reading, and laying out a result
    book_row: float = 8e-5
    smile_check: float = 1e-3  # the check of one option's smile for an arbitrage
    spilled_cell: float = 2e-5


SECONDS = SecondsPerUnit()
