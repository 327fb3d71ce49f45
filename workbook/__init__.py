"""`python -m workbook` builds all that is generated: the example workbook, docs/functions.md and the type stubs."""
