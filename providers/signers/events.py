from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

SIGNER_REGISTERED = Event("signer.registered", _("Signer registered"))
SIGNER_ENDED = Event("signer.ended", _("A signer's authority ended"))
