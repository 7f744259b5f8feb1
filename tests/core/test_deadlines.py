from datetime import date, timedelta

import pytest
from django.db import transaction
from django.test import Client
from icalendar import Calendar

from core.accounts.roles import Permission, Role
from core.audit.models import AuditEntry
from core.deadlines import services
from core.deadlines.feed import address_for
from core.deadlines.models import CalendarDay, Deadline
from core.deadlines.sweep import RETRY_AFTER, sweep
from core.deadlines.term import Term
from core.notices.models import Notice
from core.rules.refusals import OutOfOrder
from core.rules.terms import Span
from tests.support.cast import MONDAY, api_as, kyiv, make_user, pages_as
from tests.support.declarations import Declarations

SECOND = timedelta(seconds=1)
TUESDAY_ENDS = kyiv("2027-01-13 00:00")


@pytest.fixture
def declare_term(monkeypatch):
    """Terms of the test's own, which the rest of the platform doesn't get to know."""
    monkeypatch.setattr(Term, "known", {})

    def declare(code, *, days=1, permission=Permission.TRADE, **options):
        return Term(f"test.{code}", code.capitalize(), permission, Span(days, True, "6.1"), **options)

    with Declarations():
        yield declare


def start(term, company, now, **options):
    return services.start(term, subject=company, company_id=company.pk, now=now, **options)


def told(user):
    return list(user.notices.order_by("created_at", "event").values_list("event", "created_at"))


def due_at(deadline):
    deadline.refresh_from_db()
    return deadline.due_at


def test_a_step_is_in_time_until_the_last_second(alpha, declare_term):
    deadline = start(declare_term("answer"), alpha, MONDAY)
    services.require_in_time(deadline, now=TUESDAY_ENDS - SECOND)
    with pytest.raises(OutOfOrder) as refusal:
        services.require_in_time(deadline, now=TUESDAY_ENDS)
    assert str(refusal.value) == "The term for “Answer” ended on 2027-01-12 24:00 Kyiv time. (clause 6.1)"


def test_the_sweep_reminds_then_reports_once_however_often_it_runs(alpha, declare_term):
    accountant = make_user(Role.ACCOUNTANT, alpha)
    start(declare_term("answer"), alpha, MONDAY)
    reminder = ("test.answer.reminder", kyiv("2027-01-12 10:00"))
    for now, expected in [
        (reminder[1] - SECOND, []),
        (TUESDAY_ENDS - SECOND, [reminder]),
        (TUESDAY_ENDS, [reminder, ("test.answer.overdue", TUESDAY_ENDS)]),
    ]:
        sweep(now=now)
        sweep(now=now)
        assert told(alpha.admin) == expected
    assert told(accountant) == []


def test_a_sweep_three_days_late_leaves_the_records_of_a_punctual_one(alpha, declare_term):
    first, second = declare_term("mend", lapses=True), declare_term("close")
    first.on_due(lambda subject, *, due_at, now: start(second, subject, due_at, event_date=date(2027, 1, 12)))

    def records_after(sweeps):
        with transaction.atomic():
            start(first, alpha, MONDAY)
            for now in sweeps:
                sweep(now=now)
            terms = Deadline.objects.order_by("due_at").values_list(
                "term_code", "state", "due_at", "ended_at"
            )
            entries = AuditEntry.objects.filter(event__startswith="test.").values_list("event", "at")
            records = list(terms), list(entries), told(alpha.admin)
            transaction.set_rollback(True)
        return records

    late = records_after([TUESDAY_ENDS + timedelta(days=3)])
    assert late == records_after(MONDAY + timedelta(hours=hour) for hour in range(110))
    assert late[:2] == (
        [
            ("test.mend", "lapsed", TUESDAY_ENDS, TUESDAY_ENDS),
            ("test.close", "running", kyiv("2027-01-14"), None),
        ],
        [("test.close.overdue", kyiv("2027-01-14"))],
    )


def test_a_failing_row_holds_up_no_other_and_is_tried_again(alpha, beta, declare_term):
    term, broken = declare_term("mend", lapses=True), {alpha.pk}

    @term.on_due
    def lapse(subject, *, due_at, now):
        assert subject.pk not in broken

    def states():
        return list(Deadline.objects.order_by("started_at").values_list("state", flat=True))

    start(term, alpha, MONDAY)
    start(term, beta, MONDAY + SECOND)
    sweep(now=TUESDAY_ENDS)
    assert states() == ["running", "lapsed"]
    broken.clear()
    sweep(now=TUESDAY_ENDS + RETRY_AFTER)
    assert list(Deadline.objects.values_list("state", "ended_at")) == [("lapsed", TUESDAY_ENDS)] * 2


def test_a_task_done_late_is_on_record_as_overdue_even_before_the_sweep(alpha, declare_term):
    services.meet(start(declare_term("answer"), alpha, MONDAY), now=TUESDAY_ENDS)
    sweep(now=TUESDAY_ENDS)
    assert told(alpha.admin) == [("test.answer.overdue", TUESDAY_ENDS)]


def test_a_new_day_off_lengthens_a_running_term_and_its_removal_does_not_shorten_it(
    administrator, alpha, declare_term, clock
):
    term, client = declare_term("answer"), pages_as(administrator)
    deadline = start(term, alpha, MONDAY)
    client.post("/settings/calendar/days/new/", {"date": "2027-01-12", "is_working": "off", "confirmed": 1})
    assert due_at(deadline) == kyiv("2027-01-14")
    sweep(now=TUESDAY_ENDS)
    assert set(Notice.objects.values_list("event", flat=True)) == {"calendar.term_lengthened"}
    assert {notice.outcome for notice in Notice.objects.all()} == {str(term.title)}
    client.post(f"/settings/calendar/days/{CalendarDay.objects.get().pk}/remove/")
    assert due_at(deadline) == kyiv("2027-01-14")
    assert start(term, alpha, MONDAY).due_at == TUESDAY_ENDS


def test_a_calendar_change_first_shows_the_terms_that_it_would_lengthen(
    administrator, alpha, beta, declare_term, clock
):
    term, client = declare_term("answer"), pages_as(administrator)
    deadline, _other = start(term, alpha, MONDAY), start(term, beta, MONDAY)
    check = client.post("/settings/calendar/days/new/", {"date": "2027-01-12", "is_working": "off"})
    assert all(
        words in check.text
        for words in ("<dd>Day off</dd>", "× 2", "2027-01-13 24:00", "was 2027-01-12 24:00")
    )
    assert due_at(deadline) == TUESDAY_ENDS
    holidays = client.post("/settings/calendar/holidays/", {"holidays_resume_date": "2027-01-01"})
    assert "No running term changes." in holidays.text

    saturday = CalendarDay.objects.create(date=date(2027, 1, 16), is_working=True)
    start(term, alpha, kyiv("2027-01-15 10:00"))
    assert "2027-01-18 24:00" in client.get(f"/settings/calendar/days/{saturday.pk}/remove/").text


def test_a_calendar_change_neither_shortens_a_running_term_nor_revives_an_ended_one(
    administrator, alpha, declare_term, clock
):
    running, ended = (
        start(declare_term("pay", days=5), alpha, MONDAY),
        start(declare_term("answer"), alpha, kyiv("2027-01-07")),
    )
    for day, is_working in [("2027-01-16", True), ("2027-01-08", False)]:
        api_as(administrator).post("/api/v1/calendar/days/", {"date": day, "is_working": is_working})
    assert (due_at(running), due_at(ended)) == (kyiv("2027-01-19"), kyiv("2027-01-09"))
    assert [day["date"] for day in api_as().get("/api/v1/calendar/").json()["days"]] == ["2027-01-16"]


def test_running_terms_follow_the_return_of_holidays(administrator, alpha, declare_term, clock):
    clock.move_to(kyiv("2027-08-23 12:00"))
    deadline = start(declare_term("answer"), alpha, kyiv("2027-08-23 11:00"))
    api_as(administrator).put("/api/v1/calendar/", {"holidays_resume_date": "2027-08-01"})
    assert due_at(deadline) == kyiv("2027-08-26")


def test_only_the_administrator_changes_the_calendar_and_only_for_real_years(administrator, officer):
    for user, day, status in [(officer, "2027-01-12", 403), (administrator, "0027-01-12", 400)]:
        assert (
            api_as(user).post("/api/v1/calendar/days/", {"date": day, "is_working": False}).status_code
            == status
        )
    assert not CalendarDay.objects.exists()


def test_the_api_lists_ones_own_terms_soonest_first(alpha, beta, declare_term, clock):
    start(declare_term("pay", days=5, permission=Permission.ACCOUNT), alpha, MONDAY)
    start(declare_term("answer"), alpha, MONDAY)
    clock.move_to(TUESDAY_ENDS)

    def listed(user):
        rows = api_as(user).get("/api/v1/deadlines/").json()["results"]
        return [(row["title"], row["clause"], row["due_at"], row["is_overdue"]) for row in rows]

    answer = ("Answer", "6.1", "2027-01-13T00:00:00+02:00", True)
    assert listed(alpha.admin) == [answer, ("Pay", "6.1", "2027-01-19T00:00:00+02:00", False)]
    assert (listed(make_user(Role.TRADER, alpha)), listed(beta.admin)) == ([answer], [])


def events_of(user):
    return Calendar.from_ical(Client().get(address_for(user)).content).events


def test_the_feed_puts_a_term_on_its_last_day_and_an_instant_at_its_time(alpha, beta, declare_term):
    term, closing = declare_term("answer"), kyiv("2027-01-20 12:00")
    start(term, alpha, MONDAY)
    start(term, alpha, MONDAY, due_at=closing)
    assert [event.start for event in events_of(alpha.admin)] == [date(2027, 1, 12), closing]
    assert events_of(beta.admin) == []


def test_users_text_stays_text_in_the_feed(alpha, declare_term):
    alpha.name = "Альфа; a,b\r\nEND:VEVENT\r\nBEGIN:VEVENT"
    start(declare_term("answer"), alpha, MONDAY)
    assert [event["summary"] for event in events_of(alpha.admin)] == [
        "Answer: Альфа; a,b END:VEVENT BEGIN:VEVENT"
    ]


def test_a_replaced_feed_address_stops_working(alpha, beta):
    first = address_for(alpha.admin)
    second = api_as(alpha.admin).post("/api/v1/me/calendar-feed/").json()["url"]
    borrowed = second.replace(str(alpha.admin.pk), str(beta.admin.pk))
    assert [Client().get(url).status_code for url in (first, second, borrowed)] == [404, 200, 404]
    assert second in pages_as(alpha.admin).get("/account/").text
