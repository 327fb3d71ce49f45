"""Everything that knows about Excel: the VBA, the function that it calls, and installing and checking the add-in."""
