from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

STATEMENT_UPLOADED = Event("bank.statement_uploaded", _("Bank statement uploaded"))
STATEMENT_BOOKED = Event("bank.statement_booked", _("Bank statement booked"))
