"""Applications, declarations, units and the Register."""
