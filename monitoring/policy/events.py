from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

TERMS_SET = Event("monitoring.terms_set", _("Monitoring's terms changed"))
CHECKS_SET = Event("monitoring.checks_set", _("Checks of manual reserves changed"))
