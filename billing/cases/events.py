from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term

CHASE = Term("settlement.chase", _("Ask the provider for what is overdue"), Permission.SETTLE)
PROVIDER_CHASED = Event("settlement.chased", _("The operator asks for what is overdue"))
