"""The balancing market's formulas and their inputs as pure functions. Nothing here imports Django."""
