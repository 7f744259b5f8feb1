"""Django looks here for the app's models, which live with their subjects."""

from settlement.acts import models as acts
from settlement.decades import models as decades
from settlement.fuel import models as fuel
from settlement.metering import models as metering
from settlement.payments import models as payments
from settlement.prices import models as prices
from settlement.signatures import models as signatures

__all__ = ["acts", "decades", "fuel", "metering", "payments", "prices", "signatures"]
