"""Pure rules. Nothing here imports Django."""
