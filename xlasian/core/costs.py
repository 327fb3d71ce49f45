"""Seconds for one unit of each kind of work, on one core of the benchmark machine.

Each plan counts its units and multiplies by these. `python -m benchmarks.costs` fits them again, and shows estimate
against time. They are rounded up from the fit, as the largest calls outgrow the processor's cache. They are never timed
on a user's machine, so that every machine refuses the same calls.
"""

from dataclasses import dataclass


@dataclass
class Seconds:
    # Sums of lognormals
    basket: float = 3e-5  # that Python puts together
    fixing: float = 5e-8  # one pass of a closed form
    curran_fixing: float = 1e-7
    recursion_point: float = 1.2e-8
    moment: float = 2.5e-8  # a pair of terms, or a fixing and a later contract
    third_moment: float = 5e-11  # a triple
    sampled_term: float = 9e-8  # at one point
    eigen: float = 2e-10  # the cube of a matrix's size
    # Monte Carlo
    scrambles: float = 0.02
    path: float = 5e-8
    path_price: float = 3e-8
    path_product: float = 5e-11  # a pair of prices
    # Early exercise
    floating_state: float = 1e-7
    fixed_state: float = 8e-9
    fixed_tap: float = 3e-10  # one state's term in a Gaussian step
    date_pair: float = 4e-8
    # Lattices
    node: float = 5e-8
    even_sum: float = 2.5e-9
    even_exercise: float = 1.5e-9  # which only the quickest grid notices
    sorted_sum: float = 1e-8
    cubic_sum: float = 1.2e-8
    arithmetic_path: float = 1.7e-8
    geometric_path: float = 3e-8
    trinomial_sum: float = 4e-9
    geometric_sum: float = 3e-9
    partition: float = 2e-10
    rate_sum: float = 1e-9
    python_step: float = 2e-5  # a level that numpy works out
    # Reset options
    scaled_state: float = 2e-9
    scaled_exercise: float = 1e-9
    scaled_row: float = 2e-7
    limit_state: float = 3e-9
    node_state: float = 5e-9
    node_strike: float = 1.4e-8
    reset_node: float = 1e-6
    reset_path: float = 5e-8
    # Reading, and laying out a result
    book_row: float = 8e-5
    smile_check: float = 1e-3  # of one option, for an arbitrage
    spilled_cell: float = 2e-5


SECONDS = Seconds()
