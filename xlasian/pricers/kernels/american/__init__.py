"""Early exercise, by Gaussian quadrature from one exercise date to the next."""
