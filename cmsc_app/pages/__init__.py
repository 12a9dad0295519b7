"""The parts of ``app.py`` and of each script in ``pages/``."""
