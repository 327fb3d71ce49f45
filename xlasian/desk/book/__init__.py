"""A table of trades, from its cells to each row's price and Greeks.

`loading` and `reading` find the tables, and `column_naming` their columns. `trades` takes a `row` through five steps:

1. Refusing any `unpriced_terms`, and finding the `row_units` that it is priced in.
2. Parsing, by `spot_rows`, `dated_rows` or `deal_rows`, which fill blanks from the `markets`.
3. Planning its valuation, as the worksheet function for that kind of trade would.
4. Sizing, by `sizes`.
5. Doubting its `unread_columns`, by the `suspicions` that their cells raise.

`book_pricing` has the trades priced in `chunks`, and gives their `results`, which `summaries` adds up.
"""
