"""Beyond the papers: the true price, early exercise, futures, limits, the Greeks and the solvers."""
