"""Options as a desk trades them: by date, as deals in a broker's words, and in books."""
