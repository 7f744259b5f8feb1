"""The three terms of chapter 6, and what silence means in each."""

from datetime import timedelta

import pytest
from django.db import transaction

from auctions.appeals.models import Appeal, Stage
from auctions.appeals.services import end_appeal
from core.audit.models import AuditEntry
from core.deadlines.models import Deadline
from core.deadlines.sweep import sweep
from core.notices.models import Notice
from core.rules.refusals import OutOfOrder
from tests.appeals.cases import AFTERNOON, filed, published, published_on, rejected
from tests.support.auctions import SECOND
from tests.support.cast import kyiv, pages_as

# The day of the event, then the first instants too late for one working day and for two.
DAYS = pytest.mark.parametrize(
    ("day", "one_day", "two_days"),
    [
        pytest.param("2027-01-11", "2027-01-13", "2027-01-14", id="midweek"),
        pytest.param("2027-01-15", "2027-01-19", "2027-01-20", id="weekend"),
        pytest.param("2023-08-23", "2023-08-25", "2023-08-26", id="holiday under martial law"),
        pytest.param("2026-10-23", "2026-10-27", "2026-10-28", id="clocks go back"),
        pytest.param("2027-03-26", "2027-03-30", "2027-03-31", id="clocks go forward"),
    ],
)


def last_day(due_at):
    return f"{(due_at + timedelta(hours=4) - timedelta(days=1)).date()} 24:00"


@DAYS
def test_an_appeal_is_taken_until_its_last_second(officer, alpha, beta, day, one_day, two_days):
    auction, end = published_on(officer, alpha, day), kyiv(one_day)
    with pytest.raises(OutOfOrder, match=rf"{last_day(end)}.*clause 6\.1"):
        filed(auction, beta, now=end)
    assert not Appeal.objects.exists()
    assert filed(auction, beta, now=end - SECOND).stage(end) == Stage.FILED


@DAYS
def test_an_answer_is_late_from_the_end_of_its_second_working_day(
    officer, alpha, beta, day, one_day, two_days
):
    auction, end = published_on(officer, alpha, day), kyiv(two_days)
    prompt, late = (filed(auction, provider, now=kyiv(f"{day} 15:00")) for provider in (alpha, beta))
    assert (late.is_overdue(end - SECOND), late.is_overdue(end)) == (False, True)
    assert not rejected(prompt, officer, now=end - SECOND).is_answered_late
    assert rejected(late, officer, now=end).is_answered_late


@DAYS
def test_a_dispute_can_start_until_its_last_second(officer, alpha, day, one_day, two_days):
    now, end = kyiv(f"{day} 15:00"), kyiv(one_day)
    appeal = rejected(filed(published_on(officer, alpha, day), alpha, now=now), officer, now=now)
    assert (appeal.stage(end - SECOND), appeal.stage(end)) == (Stage.ANSWERED, Stage.TACITLY_CLOSED)
    dispute = {"appeal": appeal, "ending": Stage.DISPUTED, "letter": "We disagree", "actor": alpha.admin}
    with pytest.raises(OutOfOrder, match=rf"{last_day(end)}.*clause 6\.4"):
        end_appeal(**dispute, now=end)
    assert Appeal.objects.get().ending == ""
    end_appeal(**dispute, now=end - SECOND)
    sweep(now=end)
    assert Appeal.objects.get().stage(end) == Stage.DISPUTED


def test_the_details_may_lengthen_the_appeal_period(officer, alpha):
    until = kyiv("2027-01-14 12:00")
    auction = published(officer, alpha, appeals_until=until)
    assert filed(auction, alpha, now=until - SECOND).number == "2027-001/1"
    with pytest.raises(OutOfOrder, match="2027-01-14 12:00"):
        filed(auction, alpha, now=until, grounds="More")


def test_the_operators_silence_escalates_and_decides_nothing(officer, administrator, alpha):
    appeal, later = filed(published(officer, alpha), alpha), kyiv("2027-02-01 10:00")
    sweep(now=later)
    appeal.refresh_from_db()
    assert (appeal.stage(later), appeal.decision, appeal.answer_deadline.state) == (
        Stage.FILED,
        "",
        "running",
    )
    assert {n.user for n in Notice.objects.filter(event="appeal.answer.overdue")} == {officer, administrator}


def test_a_bidder_that_does_not_appeal_is_shown_to_agree(clock, officer, alpha, beta):
    auction = published(officer, alpha, beta)
    filed(auction, alpha)

    def agreed():
        return pages_as().get(f"/auctions/{auction.pk}/appeals/").context["agreed"]

    clock.move_to(kyiv("2027-01-13") - SECOND)
    assert agreed() == []
    clock.shift(1)
    assert agreed() == ["Beta"]
    assert dict(Deadline.objects.filter(term_code="results.check").values_list("company__name", "state")) == {
        "Alpha": "met",
        "Beta": "running",
    }


def test_a_sweep_run_twice_or_three_days_late_leaves_the_records_of_a_punctual_one(officer, alpha, beta):
    auction = published(officer, alpha, beta)
    rejected(filed(auction, alpha), officer)
    filed(auction, beta)

    def records_after(instants):
        with transaction.atomic():
            for instant in instants:
                sweep(now=instant)
            records = (
                sorted(AuditEntry.objects.values_list("at", "event", "subject_label")),
                sorted(Notice.objects.values_list("created_at", "event", "user__email")),
                list(Appeal.objects.order_by("number").values_list("ending", "ended_at")),
            )
            transaction.set_rollback(True)
        return records

    hourly = [AFTERNOON + timedelta(hours=hours) for hours in range(60)]
    punctual = records_after(hourly)
    assert punctual[2] == [("tacitly_closed", kyiv("2027-01-13")), ("", None)]
    assert records_after(sorted(hourly * 2)) == punctual
    assert records_after([kyiv("2027-01-17")]) == punctual
