"""Solution to figure."""
