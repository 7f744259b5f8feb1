from django.utils.translation import gettext_lazy as _

from core.audit.event import Event
from core.deadlines.term import Term

NEW_DAY = Term("balancing.new_day", _("A new day"), None, lapses=True, recurs=True)
CHECK = Term("balancing.check", _("The daily check"), None, lapses=True, recurs=True)
CERTIFY = Term("balancing.certify", _("Certificate for the banks"), None, lapses=True, recurs=True)

SETTINGS_SAVED = Event("balancing.settings_saved", _("Balancing market's settings saved"))
