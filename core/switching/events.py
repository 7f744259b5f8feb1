from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

SWITCHED_ON = Event("system.switched_on", _("System switched on"))
SWITCHED_OFF = Event("system.switched_off", _("System switched off"))
