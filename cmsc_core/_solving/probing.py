"""Which ξ to try next. The choice decides how soon a search ends, and never what it finds."""

import math

# "Just below", as a share of ξ. It widens only where rounding in a long sum is larger.
GAP = 1e-11
_FIRST_STRIDE, _LONGEST_STRIDE = 1.1, 8.0


class Prober:
    """Climbs until the first yes, then halves the bracket unless a shortcut looks likely."""

    def __init__(self, budget: int) -> None:
        self._budget = budget
        self._gap = GAP
        self._stride = _FIRST_STRIDE
        self._misses = 0
        self._may_be_optimal = False
        self._extrapolated = 0.0
        self._last_yes: tuple[float, int] | None = None

    def is_done(self, low: float, high: float) -> bool:
        return low >= high * (1 - 3 * self._gap)

    def next_xi(self, low: float, high: float) -> float:
        if high == math.inf:
            stride, self._stride = self._stride, min(self._stride**2, _LONGEST_STRIDE)
            return low * stride
        just_below = high * (1 - 2 * self._gap)
        if low < self._extrapolated < just_below:
            return self._extrapolated
        return just_below if self._may_be_optimal else math.sqrt(low) * math.sqrt(high)

    def hear_no(self) -> None:
        self._misses += self._last_yes is not None
        self._may_be_optimal = self._misses >= 2

    def hear_yes(self, low: float, xi: float, achieved: float, n_outliers: int) -> None:
        if achieved > xi * (1 + self._gap):
            self._gap *= 2
        # A long drop shows that few values lie in the bracket, so this may be the last.
        self._misses, self._may_be_optimal = 0, xi - achieved > 0.1 * (xi - low)
        self._extrapolated = 0.0
        if self._last_yes is not None and self._last_yes[1] < n_outliers:
            # While each outlier buys a little ξ, aim at where the budget will run out.
            price = (self._last_yes[0] - achieved) / (n_outliers - self._last_yes[1])
            self._extrapolated = achieved - 0.9 * price * (self._budget - n_outliers)
            self._may_be_optimal |= n_outliers == self._budget
        self._last_yes = achieved, n_outliers
