"""The average reset option on a lattice."""
