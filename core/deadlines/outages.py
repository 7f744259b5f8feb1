"""Terms that an outage of the platform lengthens, so that nobody loses its last hours."""

from datetime import date, datetime

from core.deadlines.models import Deadline
from core.deadlines.selectors import working_calendar
from core.installation.uptime import back_at, last_alive_at
from core.rules.terms import NEXT_WORKING_DAY
from core.rules.trading_time import kyiv_date


def is_in_doubt(deadline: Deadline) -> bool:
    """No web process has been alive since its end, so the platform may be down."""
    return deadline.outlasts_outage and (last_alive_at() or deadline.due_at) < deadline.due_at


def extension(deadline: Deadline) -> tuple[date, datetime] | None:
    """The day on which the platform was back and the term's new end, if it was down at the present one."""
    if deadline.outlasts_outage and deadline.is_running and (back := back_at(deadline.due_at)):
        return kyiv_date(back), working_calendar().due_at(kyiv_date(back), NEXT_WORKING_DAY)
    return None


def true_due_at(deadline: Deadline) -> datetime:
    """Whether or not the sweep has been here since the outage."""
    extended = extension(deadline)
    return extended[1] if extended else deadline.due_at
