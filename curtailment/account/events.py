from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

FUNDED = Event("curtailment.funded", _("Account A-I funded"))
