"""Data set to spanning forest."""
