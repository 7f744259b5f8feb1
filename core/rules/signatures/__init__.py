"""Verifies electronic signatures, with no network. `check.check` is the way in."""
