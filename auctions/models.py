"""Django looks here for the app's models, which live with their subjects."""

from auctions.appeals import models as appeals
from auctions.awards import models as awards
from auctions.details import models as details
from auctions.offers import models as offers
from auctions.overview import models as overview
from auctions.paper import models as paper
from auctions.revisions import models as revisions
from auctions.series import models as series
from auctions.standing import models as standing

__all__ = ["appeals", "awards", "details", "offers", "overview", "paper", "revisions", "series", "standing"]
