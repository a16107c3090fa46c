"""How a fast path hands its input to the general code that it is a shortcut for."""


class FastPathMiss(Exception):
    """The input is not of the ordinary kind that the fast path handles. This is no fault of the input."""
