"""Nothing takes a provider's day to appeal from it. The results come out on Monday 11 January at noon."""

import pytest

from auctions.appeals.models import Appeal, Stage
from auctions.appeals.services import end_appeal, record_appeal
from auctions.details.models import Auction
from core.deadlines.selectors import due_for
from core.deadlines.sweep import sweep
from core.installation.models import Installation, Outage
from core.installation.uptime import beat
from core.notices.models import Notice
from tests.appeals.cases import filed, published, rejected, scan, upheld, verifies
from tests.settlement.flow import refused
from tests.support.auctions import SECOND, announced, offer, publish
from tests.support.cast import api_as, kyiv, make_user, pages_as

TUESDAY_ENDS = kyiv("2027-01-13")


def down(since, until):
    Outage.objects.create(started_at=kyiv(since), ended_at=kyiv(until))


def test_early_results_are_appealed_from_their_announced_time(officer, alpha, beta):
    auction = published(officer, alpha, beta, results_at=kyiv("2027-01-14 12:00"))
    assert auction.appeal_due_at == kyiv("2027-01-16")
    upheld(filed(auction, beta), officer, exclude=["A1"])
    auction.refresh_from_db()
    assert auction.appeal_due_at == kyiv("2027-01-16")
    assert filed(auction, alpha, now=kyiv("2027-01-16") - SECOND).result.version == 2


@pytest.mark.parametrize(
    ("back", "due"),
    [("2027-01-13 00:05", "2027-01-15"), ("2027-01-15 18:00", "2027-01-19")],
    ids=["Wednesday", "Friday"],
)
def test_a_term_that_ends_in_an_outage_runs_to_the_first_working_day_after_it(
    officer, alpha, beta, back, due
):
    auction = published(officer, alpha, beta)
    appeal = rejected(filed(auction, alpha), officer)
    down("2027-01-12 23:59", back)
    sweep(now=kyiv(back))
    auction.refresh_from_db()
    assert (auction.status(kyiv(back)), auction.appeal_due_at) == ("results_published", kyiv(due))
    assert [each.due_at for user in (alpha.admin, beta.admin) for each in due_for(user)] == [kyiv(due)] * 2
    told = Notice.objects.filter(event__endswith="outage", due_at=kyiv(due)).values_list("event", "user")
    assert sorted(told) == sorted(
        [("results.appeals_outage", user.pk) for user in (officer, alpha.admin, beta.admin)]
        + [("appeal.outage", user.pk) for user in (officer, alpha.admin)]
    )
    filed(auction, beta, now=kyiv(due) - SECOND)
    sweep(now=kyiv(due))
    appeal.refresh_from_db()
    assert (auction.results.get().finality.final_at, appeal.ended_at) == (kyiv(due), kyiv(due))


def test_an_outage_that_ended_before_the_term_did_lengthens_nothing(officer, alpha):
    auction = published(officer, alpha)
    down("2027-01-12 10:00", "2027-01-12 23:59")
    sweep(now=TUESDAY_ENDS)
    assert auction.results.get().finality.final_at == TUESDAY_ENDS


def test_the_longer_term_holds_before_any_worker_is_back(officer, alpha, beta):
    auction = published(officer, alpha, beta)
    appeal, now = rejected(filed(auction, alpha), officer), kyiv("2027-01-13 10:00")
    down("2027-01-12 20:00", "2027-01-13 09:00")
    end_appeal(appeal=appeal, ending=Stage.DISPUTED, letter="No", actor=alpha.admin, now=now)
    upheld(filed(auction, beta, now=now), officer, now=now, exclude=["A1"])
    assert Auction.objects.get().first_final_at is None


def test_a_worker_makes_nothing_final_while_the_site_is_down(officer, alpha):
    auction = published(officer, alpha)
    Installation.objects.update_or_create(defaults={"is_demo": False, "alive_at": kyiv("2027-01-12 23:00")})
    for now in ("2027-01-13 00:00", "2027-01-14 08:00"):
        sweep(now=kyiv(now))
    beat(now=kyiv("2027-01-14 09:00"))
    sweep(now=kyiv("2027-01-14 09:00"))
    auction.refresh_from_db()
    assert (auction.first_final_at, auction.appeal_due_at) == (None, kyiv("2027-01-16"))


def test_the_details_say_so_in_advance(clock, officer, alpha, tmp_path):
    auction = announced(officer)
    assert "first working day after the platform is back" in pages_as().get(auction.get_absolute_url()).text
    assert auction.versions.get().document["outage_extends_appeals"] is True
    offer(auction, alpha, (1, 5, 10))
    publish(auction, officer)
    assert verifies(auction, tmp_path)


def test_an_auction_announced_without_that_promise_keeps_its_terms(officer, alpha):
    auction = published(officer, alpha, outage_extends_appeals=False)
    down("2027-01-12 23:59", "2027-01-13 00:05")
    sweep(now=kyiv("2027-01-13 00:05"))
    assert auction.results.get().finality.final_at == TUESDAY_ENDS
    assert Notice.objects.get(user=alpha.admin, event="results.appeals_outage").due_at is None


def test_an_officer_records_an_appeal_that_came_in_time_by_letter(clock, officer, alpha, beta):
    auction, now = published(officer, alpha, beta), kyiv("2027-01-13 10:00")
    clock.move_to(now)
    sweep(now=now)
    typed = {
        "provider": beta.pk,
        "grounds": "By letter",
        "received_at": "2027-01-12T16:00",
        "attachments": scan(),
    }
    page = pages_as(officer).post(f"/auctions/{auction.pk}/appeals/record/", typed, follow=True).text
    appeal = Appeal.objects.get()
    assert "It came by another way on 2027-01-12 16:00" in page
    assert appeal.answer_deadline.due_at == kyiv("2027-01-15")
    assert (
        api_as(beta.admin).get(f"/api/v1/appeals/{appeal.pk}/").json()["attachments"][0]["name"] == "scan.pdf"
    )
    assert refused(upheld, appeal, officer, now=now, exclude=["A1"]).code == "same_officer"
    assert upheld(appeal, make_user("auction_officer"), now=now, exclude=["A1"]).version == 2


@pytest.mark.parametrize(
    ("received", "files", "cause"),
    [
        ("2027-01-13 00:00", 1, "term_ended"),
        ("2027-01-11 12:00", 1, "out_of_range"),
        ("2027-01-14 12:00", 1, "out_of_range"),
        ("2027-01-12 12:00", 0, "required"),
    ],
    ids=["late", "before the results", "in the future", "no document"],
)
def test_a_recorded_appeal_needs_a_time_within_the_period_and_its_document(
    officer, alpha, received, files, cause
):
    refusal = refused(
        record_appeal, auction=published(officer, alpha), provider=alpha, grounds="By letter", received_at=kyiv(received),
        attachments=[scan()] * files, actor=officer, now=kyiv("2027-01-13 10:00"),
    )  # fmt: skip
    assert (cause in (refusal.code, *(fault.code for fault in refusal.faults)), Appeal.objects.count()) == (
        True,
        0,
    )
