"""Pages that gather several subjects."""
