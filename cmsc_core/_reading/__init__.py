"""File to data set."""
