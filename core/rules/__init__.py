"""Time, amounts, editions and refusals as plain values. Nothing here imports Django."""
