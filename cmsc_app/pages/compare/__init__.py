"""The Compare page: the same points under other methods, or under another setting."""
