"""What one visitor has open, and the work that is under way for them."""
