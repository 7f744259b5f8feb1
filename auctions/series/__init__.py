"""Patterns that draft and announce their auctions by timer."""
