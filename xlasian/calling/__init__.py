"""How a definition is called: binding and reading its arguments, spilling ranges, and answering a cell."""
