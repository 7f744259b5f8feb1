from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

UPLOADED = Event("monitoring.telemetry_uploaded", _("Telemetry uploaded"))
REFUSED = Event("monitoring.telemetry_refused", _("Telemetry was not taken"))
