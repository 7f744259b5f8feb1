"""Stored results, and what units hold by them. Below offers, which are checked against earlier awards."""
