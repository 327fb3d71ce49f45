"""The parts of an xlsx file that a table needs, each parsed as a stream and within limits.

openpyxl's loader builds every style, name, link and chart before it gives a cell, and nothing can bound it. calamine
reads an error such as #N/A as a blank.
"""
