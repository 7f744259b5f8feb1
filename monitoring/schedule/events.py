from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

ALLOTTED = Event("monitoring.allotted", _("Allotments entered"))
PLANNED = Event("monitoring.planned", _("Planned power entered"))
COMMANDED = Event("monitoring.commanded", _("Commands for manual reserves entered"))
