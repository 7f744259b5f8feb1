from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

ENTERED = Event("balancing.register_changed", _("Balancing market's parties or groups changed"))
