from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

REGISTERED = Event("provider.registered", _("Joined the contract and entered in the Register"))
SUSPENDED = Event("provider.suspended", _("Provider suspended"))
REINSTATED = Event("provider.reinstated", _("Provider reinstated"))
REMOVED = Event("provider.removed", _("Provider removed from the Register"))
ROLES_CHANGED = Event("provider.roles_changed", _("Market roles changed"))
EXTRACT_ISSUED = Event("provider.extract_issued", _("Extract from the Register issued"))
