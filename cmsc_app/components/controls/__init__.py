"""The controls that Explore, Tune and Compare share."""
