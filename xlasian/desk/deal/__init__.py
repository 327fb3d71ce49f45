"""A structure over periods on a named market."""
