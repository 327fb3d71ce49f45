"""Numerics that several methods share, on plain numbers and arrays. They know nothing of words or errors."""
