from datetime import timedelta

from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from core.rules.i18n import is_ukrainian

_ANNOUNCING = _("The time to announce it")

STARTED = Event("series.started", _("Series of auctions started"))
CHANGED = Event("series.changed", _("Series changed"))
PAUSED = Event("series.paused", _("Series paused"))
RESUMED = Event("series.resumed", _("Series resumed"))
ENDED = Event("series.ended", _("Series ended"))
READY = Event("series.ready", _("The series' next auction is ready to announce"), term=_ANNOUNCING)
HELD = Event(
    "series.held",
    _("The series' auction could not be announced"),
    term=_ANNOUNCING,
    outcome=lambda why: why["uk" if is_ukrainian() else "en"],
)
OUTDATED = Event("series.outdated", _("The calendar has changed, and this auction keeps its times and need"))
NOT_DRAFTED = Event(
    "series.not_drafted",
    _("The calendar now gives these days a need, and the series won't draft their auction"),
)

NEXT_AUCTION = Term("series.next_auction", _("The series drafts its next auction"), None, lapses=True)
NEW_CALENDAR = Term("series.new_calendar", _("The series follows the calendar"), None, lapses=True)
ANNOUNCE = Term(
    "series.announce",
    _("Announce the series' auction"),
    Permission.RUN_AUCTIONS,
    remind_before=timedelta(minutes=30),
    opens_form=True,
)
