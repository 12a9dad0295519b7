"""A spanning forest of a graph in which each community is one subtree, at every scale.

Read `louvain.py`, `memberships.py` and `linkage.py` in that order.
"""
