from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

AUTHORITY_TRUSTED = Event("authority.trusted", _("Certification authority trusted"))
AUTHORITY_REMOVED = Event("authority.removed", _("Certification authority no longer trusted"))
