"""One typed, documented definition for each ASIAN_* function. `calling.catalog` says which module has which."""
