"""From a table to points."""
