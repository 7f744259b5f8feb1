from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term

# No rule gives these a term. They keep the task in sight, and missing one has no effect.
COMPANY_ANSWER = Term("set_off.company_answer", _("Confirm or decline the set-off"), Permission.ACCOUNT)
OPERATOR_ANSWER = Term("set_off.operator_answer", COMPANY_ANSWER.title, Permission.SETTLE)

PROPOSED = Event("set_off.proposed", _("Set-off proposed"))
CONFIRMED = Event("set_off.confirmed", _("Set-off confirmed"))
DECLINED = Event("set_off.declined", _("Set-off declined"))
WITHDRAWN = Event("set_off.withdrawn", _("Set-off withdrawn"))
REVERSED = Event("set_off.reversed", _("Set-off reversed"))
