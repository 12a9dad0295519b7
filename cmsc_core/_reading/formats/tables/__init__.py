"""Files that hold rows and columns, other than plain text."""
