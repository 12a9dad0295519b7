"""Weighted tree to solution."""
