"""What the lessons compute, in exact fractions where the tree is small."""
