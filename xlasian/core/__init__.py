"""What every pricer shares: the option, the market, dates, their resolved form, and the cost of work. No parsing."""
