"""Representatives and envelopes, until the gate closes."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from auctions.details.services import cancel
from auctions.paper import desk, opening
from auctions.paper.models import Envelope
from core.rules.refusals import BadInput, Forbidden, OutOfOrder
from tests.paper.cases import NOON, entered, handed_in, on_paper, representative
from tests.support.auctions import SECOND, announced
from tests.support.cast import MONDAY, api_as, kyiv, make_unit, pages_as


@pytest.fixture
def auction(clock, officer):
    return on_paper(officer)


def test_an_envelope_is_taken_from_the_gates_first_second_to_its_last(auction, officer, alpha, beta):
    for at in (MONDAY - SECOND, NOON):
        with pytest.raises(OutOfOrder, match=r"2027-01-11 12:00.*clause 3\.10"):
            handed_in(auction, alpha, officer, now=NOON, at=at)
    with pytest.raises(BadInput, match="has not come yet"):
        handed_in(auction, alpha, officer, at=MONDAY + SECOND)
    assert not Envelope.objects.exists()
    assert handed_in(auction, alpha, officer).handed_in_at == MONDAY
    assert handed_in(auction, beta, officer, now=NOON - SECOND).handed_in_at == NOON - SECOND


def test_a_gate_of_several_days_takes_envelopes_only_on_its_last(officer, alpha):
    auction = on_paper(officer, gate_closes_at=kyiv("2027-01-13 00:00"))
    with pytest.raises(OutOfOrder, match=r"auction's day, 2027-01-12.*clause 3\.10"):
        handed_in(auction, alpha, officer, now=kyiv("2027-01-12") - SECOND)
    assert handed_in(auction, alpha, officer, now=kyiv("2027-01-12")).serial == 1


def test_a_last_moment_envelope_can_be_registered_until_the_first_is_opened(auction, officer, alpha, beta):
    envelope = handed_in(auction, alpha, officer, now=NOON + SECOND, at=NOON - SECOND)
    representative(auction, beta, officer)
    assert "Registered after the gate closed" in pages_as(officer).get(envelope.get_absolute_url()).text
    opening.open_envelope(envelope=envelope, actor=officer, now=NOON + SECOND)
    with pytest.raises(OutOfOrder, match=r"opening began on 2027-01-11 12:00:01.*clause 3\.13"):
        handed_in(auction, beta, officer, now=NOON + SECOND, at=NOON - SECOND)


def test_a_later_envelope_replaces_and_taking_it_back_revives_nothing(auction, officer, alpha):
    first = handed_in(auction, alpha, officer)
    second = handed_in(auction, alpha, officer, now=MONDAY + 2 * SECOND)
    with pytest.raises(BadInput, match="later, on 2027-01-11 10:00:02"):
        handed_in(auction, alpha, officer, now=NOON, at=MONDAY + SECOND)
    with pytest.raises(OutOfOrder, match=r"closed on 2027-01-11 12:00.*clause 3\.7"):
        desk.take_back(envelope=second, actor=officer, now=NOON)
    desk.take_back(envelope=second, actor=officer, now=NOON - SECOND)
    assert [envelope.state for envelope in Envelope.objects.all()] == ["replaced", "taken_back"]
    for envelope in (first, second):
        with pytest.raises(OutOfOrder, match="doesn't fit the envelope"):
            opening.open_envelope(envelope=envelope, actor=officer, now=NOON)


def test_an_envelope_is_for_an_admitted_unit_of_the_persons_own_company(auction, officer, alpha, beta):
    with pytest.raises(BadInput, match="not of the company"):
        handed_in(auction, alpha, officer, unit=beta.unit)
    with pytest.raises(Forbidden, match="coal stock"):
        handed_in(auction, alpha, officer, unit=make_unit(alpha, "A2", design_fuel="coal"))
    with pytest.raises(OutOfOrder, match="announced paper auction"):
        representative(announced(officer), alpha, officer)


def test_a_representative_must_show_a_passport_and_authority(auction, officer, alpha):
    url = f"/api/v1/auctions/{auction.pk}/representatives/"
    person = {"provider": str(alpha.pk), "name": "The Agent", "authority": "Power 7", "passport_seen": True}
    for flaw in ({"passport_seen": False}, {"authority": " "}, {"provider": "Alpha"}):
        assert api_as(officer).post(url, person | flaw).json()["error"]["faults"][0]["field"] in flaw
    assert api_as(alpha.admin).post(url, person).status_code == 403
    assert [api_as(officer).post(url, person).status_code for _time in range(2)] == [201, 400]


def test_rivals_and_the_public_learn_nothing_of_envelopes_until_the_gate_closes(
    clock, auction, officer, alpha, beta
):
    base = f"/auctions/{auction.pk}/"

    def seen_by(user):
        pages = [pages_as(user).get(base + part).text.split("<main")[1] for part in ("", "envelopes/")]
        return pages + [
            api_as(user).get(f"/api/v1{base}{part}").text for part in ("", "envelopes/", "representatives/")
        ]

    before = seen_by(None), seen_by(beta.admin)
    handed_in(auction, alpha, officer)
    assert (seen_by(None), seen_by(beta.admin)) == before
    assert "A1 #1" in seen_by(alpha.admin)[1]
    clock.move_to(NOON)
    assert "A1 #1" in seen_by(None)[1]
    assert "The Agent" not in "".join(seen_by(None) + seen_by(beta.admin))


def test_a_cancelled_auctions_envelopes_stay_sealed_and_unknown(clock, auction, officer, alpha):
    envelope = handed_in(auction, alpha, officer)
    cancel(auction=auction, reason="No need", actor=officer, now=MONDAY)
    clock.move_to(NOON)
    with pytest.raises(OutOfOrder, match="cancelled on 2027-01-11 10:00"):
        opening.open_envelope(envelope=envelope, actor=officer, now=NOON)
    assert api_as().get(f"/api/v1/auctions/{auction.pk}/envelopes/").json()["count"] == 0


def test_the_desks_queries_do_not_grow_with_its_envelopes(clock, officer, alpha, beta, gamma):
    clock.move_to(NOON)
    pages, api = pages_as(officer), api_as(officer)

    def counts(*providers):
        auction = on_paper(officer)
        for envelope in [handed_in(auction, provider, officer) for provider in providers]:
            entered(envelope, officer, (1, 1000_00, 10))
        for client, prefix in ((pages, ""), (api, "/api/v1")):
            client.get(f"{prefix}/auctions/{auction.pk}/envelopes/")
            with CaptureQueriesContext(connection) as queries:
                assert client.get(f"{prefix}/auctions/{auction.pk}/envelopes/").status_code == 200
            yield len(queries)

    assert list(counts(alpha)) == list(counts(alpha, beta, gamma))
