"""MW by unit, day and hour over all auctions."""
