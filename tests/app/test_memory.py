"""What the server holds on to, and for how long."""

import numpy as np

from cmsc_app.study.cache import BoundedCache
from cmsc_app.visitor.shelf import Shelf

MB = 1_000_000


def test_the_cache_keeps_to_its_bound_and_drops_the_least_recently_used():
    cache, computed = BoundedCache(max_bytes=100_000), []

    def get(key, n_bytes=30_000):
        return cache.get(key, lambda: computed.append(key) or np.zeros(n_bytes, np.uint8))

    for key in "abcadab":
        get(key)
        assert cache.n_bytes <= 100_000
    assert computed == list("abcdb")
    assert len(get("too large to keep", 200_000)) == 200_000
    assert cache.n_bytes <= 100_000


def test_the_shelf_counts_shared_data_once_and_drops_the_longest_unused():
    shelf = Shelf(max_bytes=10 * MB)
    for token, part in [("a", "x"), ("a reloaded", "x"), ("b", "y"), ("a reloaded", "x")]:
        shelf.put(token, token.upper(), {part: 4 * MB})
    assert [shelf.get(token) for token in ("a", "b", "guess")] == ["A", "B", None]
    shelf.put("c", "C", {"z": 4 * MB})
    shelf.put("too large", "D", {"w": 11 * MB})
    kept = [token for token in ("a", "a reloaded", "b", "c", "too large") if shelf.get(token)]
    assert kept == ["a reloaded", "c"]


def test_the_shelf_forgets_at_the_stated_time_after_the_last_use():
    now = [0.0]
    shelf = Shelf(seconds=100, clock=lambda: now[0])
    for now[0], token in [(0, "a"), (0, "b"), (60, "b")]:
        shelf.put(token, token, {})
    now[0] = 101
    assert (shelf.get("a"), shelf.get("b")) == (None, "b")
