"""The papers' numerics, on plain numbers and arrays, each with its equation and source."""
