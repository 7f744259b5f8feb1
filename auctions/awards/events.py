from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

READ_BY_OWNER = Event("results.read", _("Sealed awards read by their company"))
