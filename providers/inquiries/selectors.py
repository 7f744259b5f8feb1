from datetime import datetime

from django.db.models import QuerySet

from core.accounts.models import User
from core.accounts.selectors import seen_by
from core.deadlines.selectors import working_calendar
from core.rules.terms import CHANGE_REPORT
from core.rules.trading_time import kyiv_date
from providers.inquiries.models import Inquiry


def inquiries_for(user: User) -> QuerySet[Inquiry]:
    rows = Inquiry.objects.select_related("provider", "deadline").order_by(
        "-asked_at", "provider__name", "id"
    )
    return seen_by(user, rows)


def earliest_due_at(now: datetime) -> datetime:
    """The end of the term of a request that is sent now, unless the operator gives longer."""
    return working_calendar().due_at(kyiv_date(now), CHANGE_REPORT)
