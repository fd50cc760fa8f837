"""Units: our own table of spellings, pint, and units in a column's heading."""
