import os
from datetime import date

import pytest
from django.urls import reverse

from auctions.rules.steps import Step
from providers.register.models import Provider, Unit
from tests.entsoe.bid_documents import assert_valid, bid, document, texts
from tests.offer_entry.offering import in_force, need_over
from tests.support.auctions import announced, offer, publish
from tests.support.cast import api_as, kyiv, make_unit, pages_as

LONG_DAY, NOW = date(2026, 10, 25), kyiv("2026-10-20 10:00")


@pytest.fixture
def auction(clock, officer, alpha):
    clock.move_to(NOW)
    Provider.objects.filter(pk=alpha.pk).update(edrpou="00000017")
    return announced(officer, now=NOW, need=need_over(LONG_DAY))


def valid(content, kind):
    """Against the official schema too, where there is a copy of it."""
    if os.environ.get("REZERV_REALDATA"):
        assert_valid(content, kind)
    return content


def send(auction, provider, content, query="?fuel=gas", **headers):
    address = reverse("api-entsoe-bids", args=[auction.pk]) + query
    answer = api_as(provider.admin).post(address, content, content_type="application/xml", **headers)
    assert answer["Content-Type"] == "application/xml"
    return answer.status_code, texts(valid(answer.content, "acknowledgement"), "Reason/code"), answer.content


@pytest.mark.parametrize("version", ["7.1", "7.2", "7.4"])
def test_bids_for_units_named_by_code_or_eic_are_taken_and_lead_to_their_receipts(auction, alpha, version):
    Unit.objects.filter(pk=make_unit(alpha, "A2").pk).update(eic="62W-EXAMPLE-A2-X")
    bids = (
        bid(auction="2026-001"),
        bid("bid-2", "62W-EXAMPLE-A2-X", [(25, 7, "2.500")], auction=auction.pk.hex),
    )
    content = valid(document(*bids, version=version), version)
    status, reasons, answer = send(auction, alpha, content, HTTP_IDEMPOTENCY_KEY="1")
    assert (status, reasons) == (200, ["A01", "A95", "A95"])
    assert in_force(auction) == {"A1": [Step(LONG_DAY, 1, 250000, 60)], "A2": [Step(LONG_DAY, 25, 250, 7)]}
    receipt = api_as(alpha.admin).get(texts(answer, "Reason/text")[-1].split()[-1]).json()
    assert (receipt["unit"], receipt["serial"]) == ("A2", 1)


@pytest.mark.parametrize(
    ("wrong", "status", "reasons"),
    [
        ({"points": [(1, 201, "2500.00")]}, 400, ["A02", "A59"]),
        ({"unit": "B1"}, 403, ["A02", "A05", "A64"]),
        ({"unit": "nobody"}, 403, ["A02", "A05", "A64"]),
        ({"auction": "7"}, 400, ["A02"]),
    ],
)
def test_one_wrong_bid_rejects_the_document_in_an_acknowledgement(
    auction, alpha, beta, wrong, status, reasons
):
    make_unit(alpha, "A2")
    content = document(
        bid(auction=auction.pk), bid("bid-2", **{"unit": "A2", "auction": auction.pk, **wrong})
    )
    assert send(auction, alpha, content)[:2] == (status, reasons)
    assert in_force(auction) == {}


def test_a_bid_for_another_auctions_number_is_told_this_ones(auction, officer, alpha):
    other = announced(officer, now=NOW, need=need_over(LONG_DAY))
    status, _reasons, answer = send(auction, alpha, document(bid(auction=other.number), version="7.1"))
    [reason] = texts(answer, "Rejected_TimeSeries/Reason/text")
    assert (status, "auction “2026-002”, and the document for “2026-001”" in reason) == (400, True)
    assert send(auction, alpha, document(bid(auction=auction.pk)))[0] == 200


def test_other_refusals_are_acknowledgements_too(clock, auction, alpha, beta, settings):
    content = document(bid(auction=auction.pk))
    assert send(auction, alpha, b"")[:2] == send(auction, alpha, b"\xff<")[:2] == (400, ["A02", "A94"])
    assert send(auction, alpha, content, query="")[:2] == (400, ["A02", "A59"])
    assert send(auction, beta, document(bid(unit="B1", auction=auction.pk)))[:2] == (403, ["A02", "A05"])
    clock.move_to(auction.gate_closes_at)
    assert send(auction, alpha, content)[:2] == (409, ["A02", "A57"])
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 100
    assert send(auction, alpha, content)[:2] == (413, ["A02"])


def test_a_provider_gets_its_own_awards_once_they_are_published(auction, officer, alpha, beta):
    offer(auction, alpha, (LONG_DAY, 25, 260000, 200))
    offer(auction, beta, (LONG_DAY, 25, 250000, 180))
    client, address = api_as(alpha.admin), reverse("api-entsoe-awards", args=[auction.pk])
    assert client.get(address).status_code == 409
    publish(auction, officer)
    awards = valid(client.get(address).getvalue(), "result")
    paths = [
        "registeredResource.mRID",
        "Period/timeInterval/start",
        "Period/Point/quantity",
        "Period/Point/price.amount",
    ]
    assert [texts(awards, f"TimeSeries/{path}") for path in paths] == [
        ["A1"],
        ["2026-10-25T21:00Z"],
        ["120"],
        ["2600.00"],
    ]
    assert pages_as(alpha.admin).get(reverse("entsoe-awards", args=[auction.pk])).getvalue() == awards
