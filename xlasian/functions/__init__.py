"""One typed, documented definition per ASIAN_* function. Importing a module registers its definitions."""

from xlasian.calling.definition import DEFINITIONS
from xlasian.functions import books, closed_forms, comparisons, deals, rates, resets, trees  # noqa: F401

__all__ = ["DEFINITIONS"]
