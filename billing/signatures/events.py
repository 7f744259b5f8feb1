from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

CHECKED_AGAIN = Event("signature.checked_again", _("Signature checked again"))
DISPROVED = Event("signature.disproved", _("A later check found a signature invalid"))
SIGNATURE_ACCEPTED = Event("signature.accepted", _("Signature found valid outside the platform"))
SIGNATURE_REJECTED = Event("signature.rejected", _("Signature found invalid outside the platform"))
