"""Django looks here for the app's models, which live with their subjects."""

from providers.admission import models as admission
from providers.register import models as register

__all__ = ["admission", "register"]
