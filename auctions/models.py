"""Django looks here for the app's models, which live with their subjects."""

from auctions.details import models as details
from auctions.offers import models as offers
from auctions.results import models as results

__all__ = ["details", "offers", "results"]
