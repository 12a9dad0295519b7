"""One module for each lesson. Its `slides(link)` depends on nothing but the link."""
