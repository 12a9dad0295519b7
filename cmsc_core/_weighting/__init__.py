"""Spanning forest to weighted tree."""
