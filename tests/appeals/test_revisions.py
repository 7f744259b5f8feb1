"""Correcting results once the appeal period is over: on a ground, with its document, by two officers."""

import re

import pytest

from auctions.appeals.models import Stage
from auctions.appeals.services import end_appeal
from auctions.revisions.models import Revision
from auctions.revisions.services import confirm_revision, decline_revision
from core.accounts.roles import Role
from core.deadlines.selectors import due_for
from tests.appeals.cases import awards, filed, proposed, published, rejected, scan, upheld, verifies
from tests.settlement.flow import go, refused, told
from tests.support.cast import api_as, kyiv, make_user, pages_as

WEDNESDAY = kyiv("2027-01-13 10:00")


@pytest.fixture
def colleague(officer):
    return make_user(Role.AUCTION_OFFICER)


@pytest.fixture
def disputed(clock, officer, alpha, beta, gamma):
    auction = published(officer, alpha, beta, gamma)
    appeal = rejected(filed(auction, beta), officer)
    end_appeal(
        appeal=appeal,
        ending=Stage.DISPUTED,
        letter="To court",
        actor=beta.admin,
        now=kyiv("2027-01-12 10:00"),
    )
    go(clock, WEDNESDAY)
    return auction


def test_a_disputes_outcome_is_applied_after_the_appeal_period_by_two_officers(
    disputed, officer, colleague, tmp_path
):
    client, address = pages_as(officer), f"/auctions/{disputed.pk}/revisions/new/"
    typed = {"ground": "dispute", "exclude": ["A1"], "reason": "The dispute was settled"}
    proposal = re.search(r'name="proposal" value="([^"]+)"', client.post(address, typed).text)[1]
    typed |= {"proposal": proposal, "confirmed": "1"}
    assert (client.post(address, typed).status_code, Revision.objects.count()) == (400, 0)
    page = client.post(address, typed | {"document": scan("agreement.pdf")}, follow=True).text
    revision = Revision.objects.get()
    assert ("agreement.pdf" in page, "Confirm the correction" in page) == (True, False)
    assert refused(confirm_revision, revision=revision, actor=officer, now=WEDNESDAY).code == "same_officer"
    assert (awards(disputed), told(colleague, "revision.proposed")) == ({"A1": 60, "B1": 40, "G1": 0}, 1)

    assert "Confirm the correction" in pages_as(colleague).get(revision.get_absolute_url()).text
    pages_as(colleague).post(f"/revisions/{revision.pk}/confirm/")
    disputed.refresh_from_db()
    assert (awards(disputed), disputed.appeal_due_at) == ({"B1": 60, "G1": 30}, kyiv("2027-01-15"))
    assert "The outcome of a dispute" in pages_as().get(f"/auctions/{disputed.pk}/results/changes/2/").text
    assert [task.term_code for task in due_for(colleague)] == ["shortfall.cover"]
    assert verifies(disputed, tmp_path)


def test_the_api_takes_the_same_steps(disputed, officer, colleague, alpha):
    address, client = f"/api/v1/auctions/{disputed.pk}/revisions/", api_as(officer)
    preview = client.post(f"{address}preview/", {"exclude": ["A1"], "reason": "An order"}).json()
    body = {"proposal": preview["proposal"], "ground": "court", "document": scan()}
    revision = client.post(address, body, format="multipart").json()
    assert api_as(alpha.admin).get(f"/api/v1/files/{revision['document']['id']}/").status_code == 404
    confirm = f"/api/v1/revisions/{revision['id']}/confirm/"
    assert api_as(colleague).get(confirm).json()["difference"] == preview["difference"]
    assert [api_as(each).post(confirm).status_code for each in (officer, colleague, colleague)] == [
        403,
        200,
        409,
    ]
    assert client.get(address).json()["results"][0]["corrected_version"] == 2


def test_a_dispute_is_a_ground_only_where_there_was_one(officer, alpha, beta):
    auction = published(officer, alpha, beta)
    assert (
        refused(proposed, auction, officer, now=WEDNESDAY, ground="dispute", exclude=["A1"]).code
        == "no_dispute"
    )


def test_one_correction_waits_at_a_time_and_a_declined_one_changes_nothing(disputed, officer, colleague):
    revision = proposed(disputed, officer, now=WEDNESDAY, exclude=["A1"])
    assert refused(proposed, disputed, officer, now=WEDNESDAY, exclude=["B1"]).code == "revision_waiting"
    decline_revision(revision=revision, objection="The wrong unit", actor=colleague, now=WEDNESDAY)
    assert (
        refused(confirm_revision, revision=revision, actor=colleague, now=WEDNESDAY).code == "already_decided"
    )
    assert (disputed.results.count(), told(officer, "revision.declined")) == (1, 1)
    assert proposed(disputed, officer, now=WEDNESDAY, exclude=["B1"]).decided_at is None


def test_a_proposal_is_void_once_an_appeal_has_corrected_the_results(clock, officer, colleague, alpha, beta):
    auction = published(officer, alpha, beta)
    appeal = filed(auction, beta)
    revision = proposed(auction, officer, now=go(clock, WEDNESDAY), exclude=["B1"])
    upheld(appeal, officer, now=WEDNESDAY, exclude=["A1"])
    assert (
        refused(confirm_revision, revision=revision, actor=colleague, now=WEDNESDAY).code == "stale_preview"
    )
    page = pages_as(colleague).get(revision.get_absolute_url()).text
    assert ("Confirm the correction" in page, "Decline the correction" in page) == (False, True)
