"""Offer checks, clearing and the public record as pure functions. Nothing here imports Django."""
