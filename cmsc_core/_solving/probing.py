"""Which ξ to try next. The choice decides how soon a search ends, and never what it finds."""

import math
from typing import NamedTuple

# "Just below", as a share of ξ. It widens only where rounding in a long sum is larger.
GAP = 1e-11
_FIRST_STRIDE, _LONGEST_STRIDE = 1.1, 8.0


class Outlook(NamedTuple):
    """A forecast from a pass, where each outlier buys about the same ξ."""

    n_outliers: int  # About so many are needed at the ξ of the pass.
    step: float  # One more would lower ξ by about this.


class Prober:
    """Climbs until the first yes, then halves the bracket unless a shortcut looks likely."""

    def __init__(self, budget: int) -> None:
        self._budget = budget
        self._gap = GAP
        self._stride = _FIRST_STRIDE
        self._misses = 0
        self._may_be_optimal = False
        self._extrapolated = 0.0
        self._least_shortfall = 1
        self._last_yes: tuple[float, int] | None = None

    def is_done(self, low: float, high: float) -> bool:
        return low >= high * (1 - 3 * self._gap)

    def next_xi(self, low: float, high: float) -> float:
        if high == math.inf:
            stride, self._stride = self._stride, min(self._stride**2, _LONGEST_STRIDE)
            return self._extrapolated if low < self._extrapolated < low * stride else low * stride
        just_below = high * (1 - 2 * self._gap)
        if low < self._extrapolated < just_below:
            return self._extrapolated
        return just_below if self._may_be_optimal else math.sqrt(low) * math.sqrt(high)

    def hear_no(self, xi: float, outlook: Outlook | None) -> None:
        if outlook is not None:
            shortfall = outlook.n_outliers - self._budget
            if shortfall <= self._least_shortfall:  # The forecast was too hopeful.
                shortfall, self._least_shortfall = self._least_shortfall, 2 * self._least_shortfall
            self._extrapolated = xi + shortfall * outlook.step
        self._misses += self._last_yes is not None
        self._may_be_optimal = self._misses >= 2

    def hear_yes(
        self, low: float, xi: float, achieved: float, n_outliers: int, outlook: Outlook | None
    ) -> None:
        if achieved > xi * (1 + self._gap):
            self._gap *= 2
        # A long drop shows that few values lie in the bracket, so this may be the last.
        self._misses, self._may_be_optimal = 0, xi - achieved > 0.1 * (xi - low)
        self._extrapolated = 0.0
        if outlook is not None:
            self._extrapolated = achieved - outlook.step * (self._budget - n_outliers)
            self._may_be_optimal |= n_outliers == self._budget
        elif self._last_yes is not None and self._last_yes[1] < n_outliers:
            # While each outlier buys a little ξ, aim at where the budget will run out.
            price = (self._last_yes[0] - achieved) / (n_outliers - self._last_yes[1])
            self._extrapolated = achieved - 0.9 * price * (self._budget - n_outliers)
            self._may_be_optimal |= n_outliers == self._budget
        self._last_yes = achieved, n_outliers
