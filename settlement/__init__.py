"""Metering, fuel reports, pay formulas, acts and payments."""
