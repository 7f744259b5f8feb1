"""Reading and writing tables as people keep them. Nothing here imports Django."""
