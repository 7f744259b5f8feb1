"""Reading telemetry and judging it, as pure functions. Nothing here imports Django."""
