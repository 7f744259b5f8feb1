"""Django looks here for the app's models, which live with their subjects."""

from billing.acts import models as acts
from billing.bank import models as bank
from billing.cases import models as cases
from billing.ledger import models as ledger
from billing.orders import models as orders
from billing.payments import models as payments
from billing.prices import models as prices
from billing.setoffs import models as setoffs
from billing.signatures import models as signatures

__all__ = ["acts", "bank", "cases", "ledger", "orders", "payments", "prices", "setoffs", "signatures"]
