"""Tables of cells, and what a cell or a column name says."""
