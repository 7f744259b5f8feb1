"""Upholding an appeal clears again into a new version of the results."""

import pytest

from auctions.appeals.rulings import Mend
from auctions.appeals.services import answer_appeal
from auctions.appeals.upholding import uphold_appeal
from auctions.awards.binding import binding_results
from auctions.rules.steps import Step
from core.audit.models import AuditEntry
from core.deadlines.sweep import sweep
from core.rules.refusals import BadInput, OutOfOrder
from tests.appeals.cases import AFTERNOON, awards, filed, previewed, published, upheld, verifies
from tests.support.auctions import DAY, announced, offer
from tests.support.cast import api_as, kyiv, pages_as
from tests.support.kept import kept


@pytest.fixture
@kept
def auction(clock, officer, alpha, beta, gamma):
    auction = published(officer, alpha, beta, gamma)
    clock.move_to(AFTERNOON)
    return auction


def pair(before, after):
    return {"before": before, "after": after}


def test_the_public_sees_exactly_the_difference_that_was_previewed(clock, auction, officer, beta, tmp_path):
    staff, base = api_as(officer), f"/api/v1/appeals/{filed(auction, beta).pk}/"
    clock.move_to(kyiv("2027-01-12 11:00"))
    preview = staff.post(
        base + "preview/", {"exclude": ["A1"], "reason": "A repair", "answer": "Agreed"}
    ).json()
    difference = preview["difference"]
    assert difference["value"] == pair("140000.00", "210000.00")
    assert difference["shortfall_mwh"] == pair(0, 10)
    assert difference["rulings"] == [{"unit": "A1", "action": "excluded"}]
    assert [(unit["unit"], unit["accepted_mwh"]) for unit in difference["units"]] == [
        ("A1", pair(60, 0)), ("B1", pair(40, 60)), ("G1", pair(0, 30)),
    ]  # fmt: skip
    assert difference["hours"][0]["marginal_price"] == pair("2000.00", "3000.00")
    assert auction.results.count() == 1

    answered = staff.post(base + "uphold/", {"proposal": preview["proposal"]}).json()
    assert (answered["decision"], answered["corrected_version"], answered["answer"]) == (
        "upheld",
        2,
        "Agreed",
    )
    change = api_as().get(f"/api/v1/auctions/{auction.pk}/results/changes/2/").json()
    assert (change["reason"], change["difference"]) == ("A repair", difference)
    assert awards(auction) == {"B1": 60, "G1": 30}
    assert awards(auction, "?version=1") == {"A1": 60, "B1": 40, "G1": 0}
    assert verifies(auction, tmp_path)
    auction.refresh_from_db()
    assert auction.appeal_due_at == kyiv("2027-01-14")
    assert staff.post(base + "uphold/", {"proposal": preview["proposal"]}).status_code == 409
    assert [
        pages_as().get(f"/auctions/{auction.pk}/results/changes/{n}/").status_code for n in (1, 2, 3)
    ] == [404, 200, 404]


def test_rulings_add_up_and_an_exclusion_can_be_lifted(auction, officer, alpha, beta, gamma):
    upheld(filed(auction, beta), officer, exclude=["A1"])
    upheld(filed(auction, beta), officer, exclude=["G1"])
    assert awards(auction) == {"B1": 60}
    upheld(filed(auction, alpha), officer, reinstate=["A1"])
    assert awards(auction) == {"A1": 60, "B1": 40}


def test_a_preview_is_void_once_another_correction_is_published(auction, officer, alpha, beta):
    mine, other = filed(auction, alpha), filed(auction, beta)
    proposal = previewed(mine, officer, exclude=["G1"]).proposal
    for appeal, text in [(other, proposal), (mine, "not a proposal"), (mine, "пропозиція")]:
        with pytest.raises(BadInput, match="Preview the correction first"):
            uphold_appeal(appeal=appeal, proposal=text, actor=officer, now=AFTERNOON)
    upheld(other, officer, exclude=["A1"])
    with pytest.raises(OutOfOrder, match="after your preview"):
        uphold_appeal(appeal=mine, proposal=proposal, actor=officer, now=AFTERNOON)
    assert auction.results.count() == 2


def test_a_second_appeal_on_the_same_fault_is_upheld_by_the_same_correction(auction, officer, beta, gamma):
    second = filed(auction, gamma)
    result = upheld(filed(auction, beta), officer, exclude=["A1"])
    answer_appeal(appeal=second, decision="upheld", answer="See version 2", actor=officer, now=AFTERNOON)
    assert (second.correction, auction.results.count()) == (result, 2)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({}, "no_change"),
        ({"exclude": ["X9"]}, "no_offer"),
        ({"exclude": ["A1", "A1"]}, "named_twice"),
        ({"reinstate": ["A1"]}, "not_excluded"),
        ({"mend": {"A1": Mend("", [Step(DAY, 1, 1, 1)])}}, "not_on_paper"),
    ],
)
def test_a_change_that_makes_no_sense_is_named(auction, officer, beta, changes, code):
    with pytest.raises(BadInput) as refused:
        previewed(filed(auction, beta), officer, **changes)
    assert [fault.code for fault in refused.value.faults] == [code]


def test_an_offer_is_not_reinstated_once_its_unit_has_offered_the_other_fuel(auction, officer, alpha, beta):
    upheld(filed(auction, beta), officer, exclude=["A1"])
    appeal = filed(auction, alpha)
    proposal = previewed(appeal, officer, reinstate=["A1"]).proposal
    offer(announced(officer, now=AFTERNOON), alpha, (1, 900_00, 10), fuel="mazut")
    with pytest.raises(BadInput, match=r"another fuel in auction 2027-002.*clause 1\.5"):
        uphold_appeal(appeal=appeal, proposal=proposal, actor=officer, now=AFTERNOON)
    assert auction.results.count() == 2


@pytest.mark.parametrize(
    ("fuel", "edition_code", "code"),
    [("mazut", "2023-01", "other_fuel"), ("gas", "2022-05", "other_edition")],
)
def test_a_correction_gives_no_award_to_a_loser_that_has_since_committed_itself_elsewhere(
    officer, alpha, beta, gamma, fuel, edition_code, code
):
    auction = published(officer, alpha, beta, gamma)
    appeal = filed(auction, beta)
    proposal = previewed(appeal, officer, exclude=["A1"]).proposal
    offer(announced(officer, now=AFTERNOON, edition_code=edition_code), gamma, (1, 900_00, 10), fuel=fuel)
    for step in (
        lambda: uphold_appeal(appeal=appeal, proposal=proposal, actor=officer, now=AFTERNOON),
        lambda: previewed(appeal, officer, exclude=["A1"]),
    ):
        with pytest.raises(BadInput) as refusal:
            step()
        assert [(fault.code, fault.unit) for fault in refusal.value.faults] == [(code, "G1")]
    upheld(appeal, officer, exclude=["A1", "G1"])
    assert awards(auction) == {"B1": 60}


def test_an_open_appeal_does_not_suspend_awards_and_may_still_correct_them(auction, officer, beta):
    appeal, wednesday = filed(auction, beta), kyiv("2027-01-13 10:00")
    sweep(now=wednesday)
    assert binding_results().get().version == 1
    upheld(appeal, officer, now=wednesday, exclude=["A1"])
    assert binding_results().get().version == 1
    sweep(now=kyiv("2027-01-15"))
    assert binding_results().get().version == 2


def test_while_offers_are_confidential_a_correction_shows_only_the_hourly_totals(
    clock, officer, alpha, beta, gamma
):
    auction = published(officer, alpha, beta, gamma, edition_code="2022-05")
    clock.move_to(AFTERNOON)
    appeal, body = filed(auction, beta), {"exclude": ["A1"], "reason": "A repair", "answer": "Agreed"}
    preview = api_as(officer).post(f"/api/v1/appeals/{appeal.pk}/preview/", body).json()
    secret = pair(None, None)
    hour = {
        "date": "2027-01-15",
        "hour": 1,
        "need_mw": 100,
        "accepted_mw": pair(100, 90),
        "shortfall_mw": pair(0, 10),
    }
    assert preview["rulings"] == [{"unit": "A1", "action": "excluded"}]
    assert AuditEntry.objects.get(event="appeal.previewed").actor == officer

    url, staff = f"/auctions/{auction.pk}/results/changes/2/", pages_as(officer)
    pages = [staff.post(f"/appeals/{appeal.pk}/uphold/", body)]
    uphold_appeal(appeal=appeal, proposal=preview["proposal"], actor=officer, now=AFTERNOON)
    difference = api_as().get(f"/api/v1{url}").json()["difference"]
    assert difference["hours"] == [hour | {"marginal_price": secret, "weighted_price": secret}]
    assert (difference["units"], difference["value"]) == ([], secret)
    assert preview["difference"] == difference
    for page in [*pages, staff.get(url), pages_as().get(url)]:
        assert "still confidential" in page.text
        assert not any(text in page.text for text in (",000.00", "Gamma", "UAH"))
    sweep(now=kyiv("2027-01-13"))
    assert "210,000.00" in pages_as().get(url).text
