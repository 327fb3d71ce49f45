"""A trade and a market resolved into one form; the choice of method and its cost; the Greeks; the solver."""
