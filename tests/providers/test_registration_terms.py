"""Each term at its last second and at its end. The ends are counted by hand from the Civil Code's rule."""

from datetime import date, timedelta

import pytest
from django.db import transaction

from core.audit.models import AuditEntry
from core.deadlines.models import CalendarDay, Deadline
from core.deadlines.selectors import due_for
from core.deadlines.services import follow_calendar
from core.deadlines.sweep import sweep
from core.notices.models import Notice
from core.rules.trading_time import kyiv_date
from providers.applications import drafting, review
from providers.applications.services import submit_application
from providers.inquiries.services import answer_inquiry, request_information
from providers.rules.dossier import Signer
from tests.providers.steps import Applicant, faults_of, refusal_of
from tests.support.cast import MONDAY, kyiv

SECOND = timedelta(seconds=1)

# The event, then the first instant that is too late for 3, 5 and 10 working days.
CALENDARS = {
    "weekend": ("2027-01-15 15:00", "2027-01-21", "2027-01-23", "2027-01-30"),
    "martial-law holiday on 24 August": ("2023-08-22 15:00", "2023-08-26", "2023-08-30", "2023-09-06"),
    "clocks go back": ("2026-10-23 23:59", "2026-10-29", "2026-10-31", "2026-11-07"),
    "clocks go forward": ("2027-03-26 00:00", "2027-04-01", "2027-04-03", "2027-04-10"),
}


@pytest.fixture(params=CALENDARS.values(), ids=CALENDARS)
def dates(request):
    return dict(zip(["event", 3, 5, 10], map(kyiv, request.param), strict=True))


@pytest.fixture(params=[SECOND, timedelta()], ids=["one second before", "at the end"])
def early(request):
    return request.param


def logged(event):
    return list(AuditEntry.objects.filter(event=event).values_list("at", flat=True))


def ask(provider, registrar, now, **options):
    return request_information(
        providers=[provider], actor=registrar, subject="Rates", question="K_b?", now=now, **options
    )[0]


def test_the_operator_has_three_working_days_to_review(registrar, dates, early):
    applicant = Applicant(now=dates["event"]).fill().send()
    assert [deadline.due_at for deadline in due_for(registrar)] == [dates[3]]
    applicant.returned(registrar, dates[3] - early)
    assert logged("application.review.overdue") == ([] if early else [dates[3]])
    assert not due_for(registrar)


def test_the_candidate_has_five_working_days_to_mend(registrar, dates, early):
    applicant = Applicant(now=dates["event"]).fill().send().returned(registrar)
    assert [deadline.due_at for deadline in due_for(applicant.user)] == [dates[5]]
    step = applicant.step | {"now": dates[5] - early}
    if early:
        submit_application(**step)
    else:
        refusal = refusal_of(submit_application, **step)
        assert (refusal.code, refusal.clause) == ("term_ended", "2.3")
        assert f"{kyiv_date(dates[5] - SECOND)} 24:00" in refusal.message
    sweep(now=dates[5])
    applicant.application.refresh_from_db()
    assert applicant.application.stage == ("submitted" if early else "lapsed")
    assert logged("application.lapsed") == ([] if early else [dates[5]])


def test_the_ten_working_days_run_from_the_receipt_not_the_finding(registrar, dates, early):
    applicant = Applicant(now=dates["event"]).fill().send()
    review.confirm_complete(application=applicant.application, actor=registrar, now=dates[3] - SECOND)
    assert [deadline.due_at for deadline in due_for(registrar)] == [dates[10]]
    applicant.approved(registrar, dates[10] - early)
    assert logged("application.enter.overdue") == ([] if early else [dates[10]])
    assert applicant.provider.standing == "registered"


def test_changed_data_is_due_three_working_days_after_it_changed(alpha, dates, early):
    change = Applicant(alpha.admin, now=dates[3] - 2 * SECOND, changed_date=kyiv_date(dates["event"]))
    assert [deadline.due_at for deadline in due_for(alpha.admin)] == [dates[3]]
    drafting.save_signer(signer=Signer(name="The Deputy", position="Deputy"), **change.step)
    change.send(dates[3] - early)
    assert (change.application.stage, change.application.is_late) == ("submitted", not early)
    assert logged("application.report.overdue") == ([] if early else [dates[3]])


def test_a_request_is_answered_within_three_working_days(alpha, registrar, dates, early):
    inquiry = ask(alpha, registrar, dates["event"])
    assert [deadline.due_at for deadline in due_for(alpha.admin)] == [dates[3]]
    answer_inquiry(inquiry=inquiry, actor=alpha.admin, answer="350", now=dates[3] - early)
    assert inquiry.is_late == (not early)
    assert logged("inquiry.answer.overdue") == ([] if early else [dates[3]])


def test_a_request_may_give_longer_but_not_shorter(alpha, registrar):
    assert ask(alpha, registrar, MONDAY, last_date=date(2027, 1, 20)).deadline.due_at == kyiv("2027-01-21")
    short = {"provider": alpha, "registrar": registrar, "now": MONDAY, "last_date": date(2027, 1, 13)}
    assert faults_of(ask, **short) == [("last_date", "term_too_short")]


def test_the_ten_days_start_again_with_a_mended_version(registrar):
    applicant = Applicant().fill().send().returned(registrar).send(kyiv("2027-01-14 09:00"))
    review.confirm_complete(application=applicant.application, actor=registrar, now=kyiv("2027-01-15 09:00"))
    assert applicant.application.due_at == kyiv("2027-01-29")


def test_a_new_day_off_postpones_the_lapse(registrar):
    applicant = Applicant().fill().send().returned(registrar)
    CalendarDay.objects.create(date=date(2027, 1, 13), is_working=False)
    follow_calendar(actor=registrar, now=MONDAY)
    sweep(now=kyiv("2027-01-19 12:00"))
    assert applicant.send(kyiv("2027-01-19 12:00")).application.stage == "submitted"


@pytest.mark.parametrize("is_swept", [True, False])
def test_a_lapsed_application_takes_no_edit_and_the_next_starts_from_its_data(registrar, is_swept):
    applicant, end = Applicant().fill("D-1").send().returned(registrar), kyiv("2027-01-19")
    if is_swept:
        sweep(now=end)
    assert (
        refusal_of(drafting.save_station, name="South", **applicant.step | {"now": end}).code == "term_ended"
    )
    again = Applicant(applicant.user, now=end).application
    assert (again.number, again.draft) == (2, applicant.application.draft)


def test_a_sweep_run_twice_or_three_days_late_leaves_the_records_of_a_punctual_one(registrar, alpha, beta):
    Applicant().fill().send()
    lapsing = Applicant().fill().send().returned(registrar).application
    review.confirm_complete(application=Applicant().fill().send().application, actor=registrar, now=MONDAY)
    Applicant(alpha.admin)
    ask(beta, registrar, MONDAY)
    last_end = kyiv("2027-01-26")

    def records_after(instants):
        with transaction.atomic():
            for now in instants:
                sweep(now=now)
            lapsing.refresh_from_db()
            records = (
                sorted(AuditEntry.objects.values_list("at", "event", "subject_id")),
                sorted(Notice.objects.values_list("created_at", "event", "user", "url")),
                sorted(Deadline.objects.values_list("pk", "state", "due_at", "ended_at")),
                (lapsing.stage, lapsing.stage_since),
            )
            transaction.set_rollback(True)
        return records

    hourly = [MONDAY + timedelta(hours=hours) for hours in range(15 * 24)]
    punctual = records_after(hourly)
    assert records_after([last_end, last_end]) == punctual
    assert records_after([last_end + timedelta(days=3)]) == punctual
    assert punctual[3] == ("lapsed", kyiv("2027-01-19"))
    assert len([event for _, event, _ in punctual[0] if event.endswith(".overdue")]) == 4
    assert len({event for _, event, _, _ in punctual[1] if event.endswith(".reminder")}) == 5
