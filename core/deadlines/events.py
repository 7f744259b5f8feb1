from django.utils.translation import gettext_lazy as _

from core.audit.event import Event
from core.deadlines.term import Term

CALENDAR_DAY_SET = Event("calendar.day_set", _("Calendar exception set"))
CALENDAR_DAY_REMOVED = Event("calendar.day_removed", _("Calendar exception removed"))
HOLIDAYS_CHANGED = Event("calendar.holidays_changed", _("Day from which holidays count changed"))
TERM_LENGTHENED = Event(
    "calendar.term_lengthened",
    _("A change of the calendar lengthened a term"),
    outcome=lambda figures: str(Term.known[figures["term"]].title),
)
MARTIAL_LAW_CHANGED = Event("calendar.martial_law_changed", _("Last day of martial law changed"))
FEED_RESET = Event("account.feed_reset", _("Calendar feed's address replaced"))
