"""A module per sheet, each with its NAME, a line ABOUT it, and `fill`. The deal_ modules are parts of the Deal sheet.

A sheet begins by asking for its columns, which gives it a top cell for each group of them. Every other place follows
from those, or from a block that has been written, and a formula takes its references from what was written.
"""
