"""Clauses 3.9–3.14: an auction held in person."""

import hashlib

import pytest

from auctions.paper import opening
from auctions.paper.models import Envelope, Representative
from auctions.results.services import publish_results
from tests.appeals.cases import awards, scan
from tests.paper.cases import NOON, confirmed, entered, finished, handed_in, on_paper, representative
from tests.settlement.flow import refused
from tests.settlement.test_documents import text_of
from tests.support.auctions import SECOND, announced, contract_gas, offer
from tests.support.cast import api_as, pages_as


@pytest.fixture
def auction(clock, officer):
    auction = on_paper(officer)
    clock.move_to(NOON)
    return auction


def awards_after_opening(auction, officer):
    finished(auction, officer)
    publish_results(auction=auction, actor=officer, now=NOON)
    return awards(auction)


def test_an_auction_takes_either_electronic_offers_or_envelopes(auction, officer, alpha):
    online = announced(officer)
    assert refused(offer, auction, alpha, (1, 1000_00, 10)).status == 409
    assert refused(representative, online, alpha, officer).code == "not_on_paper"
    assert offer(online, alpha, (1, 1000_00, 10)).serial == handed_in(auction, alpha, officer).serial == 1


def test_of_a_passport_only_the_name_is_kept(auction, officer, alpha):
    person = {"provider": str(alpha.pk), "name": "The Agent", "authority": "Power 7", "passport_seen": True}
    api_as(officer).post(f"/api/v1/auctions/{auction.pk}/representatives/", person | {"passport": "AB123456"})
    kept = Representative.objects.values().get().values()
    assert {value for value in kept if isinstance(value, str)} == {"The Agent", "Power 7"}


def test_both_times_of_an_envelope_registered_after_closure_are_public(auction, officer, alpha):
    handed_in(auction, alpha, officer, at=NOON - SECOND, now=NOON + SECOND)
    page = pages_as().get(f"/auctions/{auction.pk}/envelopes/").text
    assert ("11:59:59" in page, "12:00:01" in page) == (True, True)


def test_an_unsealed_envelope_is_rejected_and_stands_as_an_empty_offer_on_gas(auction, officer, alpha):
    envelope = handed_in(auction, alpha, officer)
    opening.open_envelope(envelope=envelope, actor=officer, now=NOON)
    opening.reject_envelope(envelope=envelope, cause="not_sealed", actor=officer, now=NOON)
    assert (awards_after_opening(auction, officer), "п. 3.12" in envelope.rejection) == ({}, True)
    [opened] = api_as().get(f"/api/v1/auctions/{auction.pk}/opened-offers/").json()["results"]
    assert (opened["fuel"], opened["steps"]) == ("gas", [])


def test_the_opening_ends_only_with_every_envelope_decided_and_a_recording(
    auction, officer, administrator, alpha
):
    envelope = entered(handed_in(auction, alpha, officer), officer, (1, 1000_00, 10))
    step = {"auction": auction, "actor": officer, "now": NOON}

    def blockers():
        return [fault.code for fault in refused(opening.finish_opening, **step).faults]

    assert blockers() == ["undecided", "no_recording"]
    opening.attach_recording(file=scan("film.mp4"), **step)
    assert blockers() == ["undecided"]
    confirmed(envelope, administrator)
    assert opening.finish_opening(**step).finished_at == NOON


def test_a_damaged_envelope_can_win(auction, officer, administrator, alpha):
    envelope = handed_in(auction, alpha, officer)
    opening.open_envelope(envelope=envelope, damage="A torn corner", actor=officer, now=NOON)
    confirmed(entered(envelope, officer, (1, 1000_00, 10)), administrator)
    assert awards_after_opening(auction, officer) == {"A1": 10}


def test_envelopes_handed_in_together_keep_the_order_of_registering(
    clock, auction, officer, administrator, alpha, beta
):
    clock.move_to(NOON, tick=True)  # the order is stored as readings of the clock
    for envelope in reversed([handed_in(auction, provider, officer) for provider in (beta, alpha)]):
        confirmed(entered(envelope, officer, (2, 1000_00, 20)), administrator)
    assert awards_after_opening(auction, officer) == {"B1": 13, "A1": 12}


def test_a_clash_of_editions_rejects_an_envelope_only_on_finishing(auction, officer, administrator, alpha):
    other = announced(officer, edition_code="2022-05", now=NOON)
    offer(other, alpha, (1, 1000_00, 10), unit=contract_gas(alpha.unit))
    confirmed(entered(handed_in(auction, alpha, officer), officer, (1, 1000_00, 10)), administrator)
    assert awards_after_opening(auction, officer) == {}
    envelope = Envelope.objects.get()
    assert (envelope.state, other.number in envelope.rejection) == ("rejected", False)


def test_the_opening_protocol_gives_the_recordings_digest(auction, officer, administrator, alpha):
    confirmed(entered(handed_in(auction, alpha, officer), officer, (1, 1000_00, 10)), administrator)
    finished(auction, officer)
    protocol = scan(content=pages_as().get(f"/auctions/{auction.pk}/opening.pdf").getvalue())
    assert hashlib.sha256(scan().read()).hexdigest() in text_of(protocol).replace(" ", "")
