"""Each person's deadlines as an iCalendar feed, at an address that only that person is shown."""

import hmac
from datetime import UTC, datetime, time, timedelta
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from icalendar import Alarm, Calendar, Event

from core.accounts.models import User
from core.audit.services import record
from core.deadlines.events import FEED_RESET
from core.deadlines.models import Deadline
from core.deadlines.selectors import due_for
from core.keys import keyring
from core.rules import formats
from core.rules.printable import one_line
from core.rules.trading_time import DAY, KYIV


def _secret(user: User) -> str:
    return keyring().mac("calendar-feed/1", f"{user.pk} {user.feed_version}".encode())[:32]


def address_for(user: User) -> str:
    return settings.SITE_URL + reverse("calendar-feed", args=[user.pk, _secret(user)])


def owner_of(user_id: UUID, secret: str) -> User | None:
    user = User.objects.filter(pk=user_id, is_active=True).first()
    return user if user and hmac.compare_digest(_secret(user), secret) else None


@transaction.atomic
def reset_address(*, user: User, now: datetime) -> None:
    User.objects.filter(pk=user.pk).update(feed_version=F("feed_version") + 1)
    user.refresh_from_db()
    record(FEED_RESET, subject=user, actor=user, now=now)


def write_feed(user: User, *, now: datetime) -> bytes:
    calendar = Calendar({"version": "2.0", "prodid": "-//Rezerv//Deadlines//EN", "x-wr-calname": "Rezerv"})
    calendar.add("refresh-interval", timedelta(hours=1), parameters={"value": "DURATION"})
    with translation.override(user.language):
        for deadline in due_for(user, now=now, for_outside=True):
            calendar.add_component(_event(deadline, now=now))
    return calendar.to_ical()


def _event(deadline: Deadline, *, now: datetime) -> Event:
    summary = one_line(f"{deadline.term.title}: {deadline.subject_label}")
    event, alarm = Event(), Alarm()
    event.add("uid", f"{deadline.pk}@rezerv")
    event.add("dtstamp", now.astimezone(UTC))
    event.add("summary", summary)
    event.add("description", _("The term ends on %(end)s.") % {"end": formats.due(deadline.due_at)})
    event.add("url", settings.SITE_URL + deadline.url)
    event.add("transp", "TRANSPARENT")
    end = deadline.due_at.astimezone(KYIV)
    # An event at 24:00 would be drawn on the next day, when it is too late.
    event.add("dtstart", end.date() - DAY if end.time() == time() else end.astimezone(UTC))
    alarm.add("action", "DISPLAY")
    alarm.add("description", summary)
    alarm.add("trigger", deadline.remind_at, parameters={"value": "DATE-TIME"})
    event.add_component(alarm)
    return event
