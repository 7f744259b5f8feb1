"""Django looks here for the app's models, which live with their subjects."""

from providers.admission import models as admission
from providers.applications import models as applications
from providers.inquiries import models as inquiries
from providers.publications import models as publications
from providers.register import models as register
from providers.signers import models as signers

__all__ = ["admission", "applications", "inquiries", "publications", "register", "signers"]
