"""The steps of `reading.py`: `text` or `workbooks` makes a `sheet`, `headings` finds its columns,
and `numbers` reads them. `rows` and `totals` pick out the items. `units` knows the words for
units, and `remarks` the sentences. `meanings` finds a column's unit, and `unit_columns` an item's.
`values` converts the column, or asks one of the `questions`. Last, `hints` warns of what is left.
"""

MOST_BYTES = 250_000_000  # here, so that the server extension can have it without loading NumPy
