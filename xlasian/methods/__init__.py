"""Kernels on plain numbers and arrays, one for each idea. They know nothing of contracts, words or errors."""
