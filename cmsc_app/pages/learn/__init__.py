"""The Learn page: `model` computes, `view` draws, and each of the `lessons` uses both."""
