"""Django looks here for the app's models, which live with their subjects."""

from billing.acts import models as acts
from billing.cases import models as cases
from billing.ledger import models as ledger
from billing.payments import models as payments
from billing.prices import models as prices
from billing.signatures import models as signatures

__all__ = ["acts", "cases", "ledger", "payments", "prices", "signatures"]
