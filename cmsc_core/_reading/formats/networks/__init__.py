"""Files that hold a graph or a tree."""
