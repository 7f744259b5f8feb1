"""The balancing market: imbalances, balancing energy and guarantees."""
