"""A table of trades, from its cells to each row's price and Greeks.

`loading` and `reading` find the tables, and their `columns`. `trades` then takes each `row` through four steps:

1. Parsing, by `spot_rows`, `dated_rows` or `deal_rows`, which fill blanks from the `markets`.
2. Planning its valuation, as the worksheet function for that kind of trade would.
3. Sizing, by `sizes`.
4. Checking what its `unread_columns` say, for `unpriced_terms` and `contradictions`.

`book_pricing` has the trades priced in `chunks`, and gives their `results`.
"""
