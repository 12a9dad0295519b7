import pytest

from cmsc_core._solving.sweep import Sweep


@pytest.fixture
def always_pruning(monkeypatch):
    """Small graphs would never outgrow the trial pass that decides on pruning."""
    monkeypatch.setattr(Sweep, "_fill_unpruned", lambda self: False)
