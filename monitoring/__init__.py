"""Telemetry, and verdicts on whether reserves were provided."""
