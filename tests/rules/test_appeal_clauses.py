"""Chapter 6. The results come out on Monday 11 January, and each step here is taken that afternoon."""

import pytest

from auctions.appeals.models import Appeal, Stage
from auctions.appeals.services import end_appeal
from auctions.paper.opening import reject_envelope
from auctions.results.services import publish_results
from core.deadlines.sweep import sweep
from providers.admission.services import remove_gas_contract
from providers.register.standing import change_standing
from tests.appeals.cases import AFTERNOON, awards, filed, previewed, published, rejected, upheld
from tests.paper.cases import NOON, entered, finished, handed_in, on_paper
from tests.settlement.flow import refused, told
from tests.support.auctions import SECOND, announced_with_coal, contract_gas, offer, publish
from tests.support.cast import MONDAY, api_as, declare, kyiv, make_unit, pages_as
from tests.support.kept import kept

TUESDAY_ENDS = kyiv("2027-01-13 00:00")
endings = pytest.mark.parametrize("ending", [Stage.CLOSED, Stage.DISPUTED])


@pytest.fixture
@kept
def auction(clock, officer, alpha, beta):
    auction = published(officer, alpha, beta)
    clock.move_to(AFTERNOON)
    return auction


def ended(appeal, provider, ending, *, now=AFTERNOON):
    end_appeal(appeal=appeal, ending=ending, letter="Our last word", actor=provider.admin, now=now)


def test_an_appeal_reaches_the_operator_with_its_grounds(auction, officer, beta):
    appeal = filed(auction, beta, grounds="A wrong tie")
    assert told(officer, "appeal.filed") == 1
    assert api_as(officer).get(f"/api/v1/appeals/{appeal.pk}/").json()["grounds"] == "A wrong tie"


def test_a_provider_appeals_the_latest_version_once_on_each_ground(auction, officer, beta):
    first, second = (filed(auction, beta, grounds=grounds) for grounds in ("A repair", "A wrong tie"))
    assert refused(filed, auction, beta, grounds="A wrong tie").code == "already_filed"
    upheld(first, officer, exclude=["A1"])
    third = filed(auction, beta, grounds="A wrong tie")
    assert [appeal.result.version for appeal in (first, second, third)] == [1, 1, 2]


@endings
def test_an_appeal_is_closed_or_disputed_within_one_working_day_of_its_answer(auction, officer, beta, ending):
    appeal = rejected(filed(auction, beta), officer, now=kyiv("2027-01-12 09:00"))
    wednesday_ends = kyiv("2027-01-14 00:00")
    assert refused(ended, appeal, beta, ending, now=wednesday_ends).code == "term_ended"
    ended(appeal, beta, ending, now=wednesday_ends - SECOND)
    assert Appeal.objects.get().ending == ending


@endings
def test_the_last_word_is_acknowledged_to_its_sender_and_changes_no_award(auction, officer, beta, ending):
    ended(rejected(filed(auction, beta), officer), beta, ending)
    assert [told(user, f"appeal.{ending}") for user in (officer, beta.admin)] == [1, 1]
    assert awards(auction) == {"A1": 60, "B1": 40}


def test_silence_after_the_answer_closes_the_appeal_as_agreed(auction, officer, beta):
    rejected(filed(auction, beta), officer)
    sweep(now=TUESDAY_ENDS - SECOND)
    assert Appeal.objects.get().ending == ""
    sweep(now=TUESDAY_ENDS)
    assert Appeal.objects.values_list("ending", "ended_at").get() == ("tacitly_closed", TUESDAY_ENDS)


@endings
def test_a_closed_or_disputed_appeal_no_longer_stands_beside_the_awards(auction, officer, beta, ending):
    appeal, url = rejected(filed(auction, beta), officer), f"/auctions/{auction.pk}/results/"
    assert "Open appeals against these results" in pages_as(officer).get(url).text
    ended(appeal, beta, ending)
    assert "Open appeals against these results" not in pages_as(officer).get(url).text


def test_outsiders_see_an_appeals_course_but_not_its_answer_or_letter(auction, officer, alpha, beta):
    appeal = rejected(filed(auction, beta), officer)
    ended(appeal, beta, Stage.DISPUTED)
    [listed] = api_as().get(f"/api/v1/auctions/{auction.pk}/appeals/").json()["results"]
    course = [listed[name] for name in ("provider_name", "filed_at", "stage", "decision")]
    assert course == ["Beta", "2027-01-11T15:00:00+02:00", "disputed", "rejected"]

    def words_shown(reader):
        urls = appeal.get_absolute_url(), f"/auctions/{auction.pk}/appeals/"
        answers = [pages_as(reader).get(url) for url in urls]
        answers += [api_as(reader).get(f"/api/v1{url}") for url in urls]
        return [any(words in each.text for each in answers) for words in ("It works", "Our last word")]

    assert [words_shown(outsider) for outsider in (None, alpha.admin)] == [[False, False]] * 2
    assert [words_shown(party) for party in (beta.admin, officer)] == [[True, True]] * 2


def test_an_offer_above_the_editions_cap_is_not_reinstated(clock, officer, alpha):
    auction = on_paper(officer, edition_code="2022-05")
    contract_gas(alpha.unit)
    envelope = entered(handed_in(auction, alpha, officer), officer, (1, 4592_01, 10))
    reject_envelope(envelope=envelope, cause="over_limit", actor=officer, now=NOON)
    finished(auction, officer)
    publish_results(auction=auction, actor=officer, now=NOON)
    refusal = refused(previewed, filed(auction, alpha), officer, reinstate=["A1"])
    assert [(fault.unit, fault.clause) for fault in refusal.faults] == [("A1", "4.2")]


@pytest.mark.parametrize("mistake", ["admission", "Pmin", "gas contract"])
def test_reinstating_overrules_a_mistake_in_the_register(officer, registrar, alpha, mistake):
    coal = contract_gas(make_unit(alpha, "A2", design_fuel="coal"))
    auction, later = announced_with_coal(officer, coal, edition_code="2022-05"), MONDAY + SECOND
    offer(auction, alpha, (1, 1000_00, 10), unit=coal)
    if mistake == "admission":
        change_standing(provider=alpha, standing="suspended", reason="A slip", actor=registrar, now=later)
    elif mistake == "Pmin":
        declare(coal, design_fuel="coal", pmin_mw=9, effective_at=later)
    else:
        remove_gas_contract(contract=coal.gas_contracts.get(), actor=alpha.admin, now=later)
    publish(auction, officer)
    upheld(filed(auction, alpha), officer, reinstate=["A2"])
    auction.refresh_from_db()
    sweep(now=auction.appeal_due_at)
    assert (awards(auction, "?version=1"), awards(auction)) == ({}, {"A2": 10})
