"""What the sheets are made of.

places       where things are: a Cell, and a Block of cells with their values
formulas     a formula's text, together with the value that is stored for it
look         styles, colours and number formats
sheet        a Sheet, which hands out its columns and writes cells
input_cells  the named cells and ranges that a user may change
spills       results of several cells
charts       charts of blocks
"""
