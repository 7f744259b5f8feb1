"""Every term of the market, a second before its end and at it. Each subject's tests show what then follows."""

from datetime import timedelta

import pytest
from django.utils import timezone

from balancing.corrections import services as corrections
from balancing.orders.services import request_refund
from balancing.standing.services import decide_on_default, use_guarantee
from billing.acts.issuing import issue_act
from billing.signing.services import withdraw_act
from core.audit.models import AuditEntry
from core.deadlines.models import Deadline
from core.deadlines.sweep import sweep
from core.deadlines.term import Term
from tests.balancing.cases import DECADE_DEBT, MARCH, MONTH_DEBT, by, day, metering, work
from tests.balancing.test_daily_check import watched  # noqa: F401
from tests.support.cast import kyiv

pytestmark = pytest.mark.usefixtures("plain_pdfs")

COVERED = set()


def covers(names):
    """The test must take each of these terms to its end."""

    def note(test):
        test.terms = {*names.split(), *getattr(test, "terms", ())}
        COVERED.update(test.terms)
        return test

    return note


@pytest.fixture
def ends(clock, request):
    """`ends(instant, *names)`: at 24:00 unless it says. No worker runs meanwhile."""
    passed = set()

    def has_ended(deadline):
        deadline.refresh_from_db()
        overdue = {"event": deadline.term.overdue.code, "subject_id": deadline.subject_id}
        return deadline.state == "lapsed" or AuditEntry.objects.filter(at=deadline.due_at, **overdue).exists()

    def check(instant, *names):
        end = kyiv(f"2027-{instant}") if " " in instant else kyiv(f"2027-{instant} 00:00") + timedelta(days=1)
        clock.move_to(end - timedelta(seconds=1))
        sweep(now=timezone.now())
        running = Deadline.objects.filter(state="running", due_at=end)
        found = {name: running.filter(term_code=f"balancing.{name}").first() for name in names}
        assert {name: each and has_ended(each) for name, each in found.items()} == dict.fromkeys(names, False)
        clock.move_to(end)
        sweep(now=end)
        assert {name: has_ended(each) for name, each in found.items()} == dict.fromkeys(names, True)
        passed.update(names)

    yield check
    assert passed == request.function.terms


def test_no_term_is_left_out():
    assert {code for code in Term.known if code.startswith("balancing.")} == {
        f"balancing.{name}" for name in COVERED
    }


@covers("check certify new_day fund refund statements certificate decade_reports use_guarantee")
@covers("mend pre_default decide cancel_claim lift expiry top_up")
def test_from_a_decade_to_default(market, ends):
    """From Thursday 11 March."""
    alpha, officer = market.alpha, market.settler
    market.guarantee(alpha, DECADE_DEBT, last_date=day(22))
    market.deposit(market.beta, 1_00)
    request_refund(party=market.beta, amount=1_00, **by(market.beta.admin))
    market.send_days(1, 10, beta=None)
    ends("03-11 09:30", "check")
    ends("03-11 10:00", "certify")
    ends("03-11", "new_day")
    ends("03-15", "fund", "refund")
    work()
    ends("03-16 09:30", "statements")
    market.confirm()
    ends("03-16 10:30", "certificate")
    ends("03-16", "decade_reports")
    ends("03-17", "use_guarantee")
    ends("03-18", "mend", "pre_default")
    ends("03-19", "decide")
    use_guarantee(party=alpha, **by(officer))
    decide_on_default(party=alpha, declares=True, reason="No money", **by(officer))
    market.deposit(alpha, DECADE_DEBT)
    ends("03-22", "cancel_claim", "lift", "expiry")
    market.book(alpha.escrow_iban, market.row(-5_00, "Комісія"))
    ends("03-25", "top_up")


@covers("fund_unscheduled")
def test_an_unscheduled_report_is_funded_by_the_next_day(watched, clock, ends):  # noqa: F811
    watched.go(clock, "2027-03-12 09:30")
    ends("03-13", "fund_unscheduled")  # A Saturday.


@covers("certified_data monthly_reports updated_data")
def test_a_month_without_data(market, clock, ends):
    market.go(clock, "2027-04-01 00:00")
    ends("04-09", "certified_data")
    ends("04-11", "monthly_reports")  # A Sunday.
    ends("05-15", "updated_data")
    ends("10-15", "updated_data")


@covers("acts act_review new_act transfers payment late_transfers")
def test_from_a_monthly_report_to_its_money(march, ends):
    """From Friday 9 April."""
    march.send_act(march.report(march.alpha))
    withdrawn = issue_act(case=march.report(march.beta).bill.case, **by(march.settler))
    withdraw_act(act=withdrawn, **by(march.settler))
    ends("04-13", "acts", "act_review")
    ends("04-14", "transfers", "payment", "new_act")
    for party in (march.beta, march.gamma):
        march.send_act(march.report(party))
    march.order()
    march.deposit(march.alpha, MONTH_DEBT)
    ends("04-16", "late_transfers")


def open_planned(market):
    return corrections.open_correction(first_date=MARCH, role="brp", ground="planned", **by(market.settler))


@covers("preliminary_reports pass_remarks remarks remarks_end answers correction_reports")
@covers("correction_acts correction_act_review rest")
def test_two_planned_corrections(march, clock, ends):
    """From Tuesday 11 May."""
    march.go(clock, "2027-05-11 10:00")
    march.send("metering", metering(1, 1, alpha="0,12", beta="9,1"), is_certified=True)
    correction = open_planned(march)
    ends("05-12", "preliminary_reports")
    work()
    corrections.send_remark(correction=correction, text="It was 11", **by(march.alpha.admin))
    ends("05-14", "pass_remarks")
    corrections.pass_remarks(correction=correction, **by(march.settler))
    ends("05-18", "remarks", "remarks_end")
    ends("05-19", "answers")
    corrections.close_remarks(correction=correction, **by(march.settler))
    ends("05-21", "correction_reports")
    work()
    march.send_act(march.report(march.beta, "correction"))
    ends("05-25", "correction_acts")
    ends("05-26", "correction_act_review")

    march.go(clock, "2027-06-01 10:00")
    march.correct("planned")
    ends("06-06", "rest")  # The remarks' term ended on Friday.
