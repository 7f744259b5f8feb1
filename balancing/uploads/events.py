from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

SENT = Event("balancing.inputs_sent", _("Inputs uploaded"))
TAKEN = Event("balancing.inputs_taken", _("Inputs taken"))
REFUSED = Event("balancing.inputs_refused", _("Inputs refused in whole or in part"))
