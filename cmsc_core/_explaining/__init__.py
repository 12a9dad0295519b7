"""Solution to explanation."""
