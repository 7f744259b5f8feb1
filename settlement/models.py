"""Django looks here for the app's models, which live with their subjects."""

from settlement.decades import models as decades
from settlement.inputs import fuel, metering

__all__ = ["decades", "fuel", "metering"]
