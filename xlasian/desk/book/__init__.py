"""A table of trades: its columns and rows, and pricing them all."""
