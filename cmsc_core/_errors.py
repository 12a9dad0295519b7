"""The errors that users are meant to read."""


class InputError(ValueError):
    """Bad data or a bad argument. The message names the cause and the remedy."""


class TooLargeError(InputError):
    """A request that would take too much time or memory. The message says what to lower."""
