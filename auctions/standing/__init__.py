"""Sealed offers for a whole series, which are sent to each of its auctions as the gate opens."""
