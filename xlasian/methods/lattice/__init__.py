"""Lattices whose nodes keep averages."""
