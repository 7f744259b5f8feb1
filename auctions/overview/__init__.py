"""The market across auctions: prices and volumes over time, providers, and competition."""
