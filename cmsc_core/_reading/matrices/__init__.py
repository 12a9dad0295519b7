"""From a table to a matrix of distances or similarities."""
