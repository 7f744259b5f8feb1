"""A fictional market, made through the real services. Each module adds one stage of it."""
