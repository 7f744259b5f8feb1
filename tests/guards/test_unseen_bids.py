"""Nothing that the public or a rival can open changes when somebody bids."""

import re

import pytest
from django.urls import reverse

from auctions.offers.services import withdraw_offer
from auctions.standing.services import end_standing_offer
from core import tasks
from tests.guards.client import refusals_drawn_once
from tests.guards.crawl import addresses
from tests.guards.market import NOW
from tests.guards.routes import all_routes
from tests.guards.table import TABLE
from tests.paper.cases import handed_in
from tests.series.cases import standing
from tests.support.auctions import offer
from tests.support.cast import pages_as

pytestmark = [pytest.mark.django_db, pytest.mark.crawl]

# The schema is slow to make and reads no data. The rest draw a new secret or challenge for each answer.
LEFT_OUT = (
    "api-schema",
    "api-revision-confirm",
    "mfa_activate_totp",
    "mfa_add_webauthn",
    "mfa_reauthenticate_webauthn",
    "mfa_login_webauthn",
)


@refusals_drawn_once()
def seen_by_outsiders(world, auctions, people=("anonymous", "candidate", "rival")):
    """With the routes that are shut to them, since a refusal could tell as well."""
    tasks.sweep_deadlines()
    tasks.chain_audit_log()
    routes = [route for route in all_routes() if "GET" in TABLE[route.name] and route.name not in LEFT_OUT]
    # The database's clock runs on, while ours is stopped.
    seen = {
        "metrics": re.sub(rb"rezerv_clock_drift_seconds .*", b"", pages_as().get(reverse("metrics")).content)
    }
    for person in people:
        for address in addresses(world, routes, auctions):
            answer = world.visitors.ask(person, "GET", address)
            body = re.sub(rb'(name="csrfmiddlewaretoken" value=")\w+', rb"\1", answer.body)
            if body != answer.body:
                # It digests the body with its token, which is drawn anew for each answer.
                del answer["ETag"]
            seen[f"{person} {address}"] = (
                answer.status_code,
                dict(answer.headers),
                sorted(answer.cookies),
                body,
            )
    return seen


def changes(before, after):
    return [place for place in before if before[place] != after[place]]


def test_offers_their_changes_and_envelopes_change_nothing_for_the_public_or_a_rival(world):
    online, alpha, officer = world.market.announce(), world.alpha, world.people["officer"]
    auctions, day = [online, world.auctions["paper_open"]], online.first_date
    offer(online, world.beta, (day, 1, 2100_00, 60))
    before = seen_by_outsiders(world, auctions)

    for price, unit in [(1900_00, alpha.unit), (1800_00, alpha.unit), (1700_00, alpha.block)]:
        offer(online, alpha, (day, 1, price, 60), unit=unit, at=NOW)
    withdraw_offer(auction_id=online.pk, unit_code="BL1", actor=alpha.admin, clock=lambda: NOW)
    handed_in(auctions[1], alpha, officer, now=NOW, unit=alpha.block)
    assert changes(before, seen_by_outsiders(world, auctions)) == []


def test_a_standing_offer_changes_nothing_for_the_public_a_rival_or_an_officer(world):
    people, auctions = ("anonymous", "rival", "officer"), []
    before = seen_by_outsiders(world, auctions, people)
    standing(world.series, world.alpha, 1900_00, now=NOW)
    standing(world.series, world.alpha, unit=world.alpha.block, now=NOW)
    end_standing_offer(series=world.series, unit_code="A1", actor=world.alpha.admin, clock=lambda: NOW)
    assert changes(before, seen_by_outsiders(world, auctions, people)) == []


def test_the_comparison_sees_a_rivals_own_offer(world):
    auction = world.auctions["open"]
    before = seen_by_outsiders(world, [auction], ["rival"])
    offer(auction, world.beta, (auction.first_date, 1, 1900_00, 60))
    assert f"rival {reverse('offer-list', args=[auction.pk])}" in changes(
        before, seen_by_outsiders(world, [auction], ["rival"])
    )


def test_a_receipt_counts_nothing_of_rivals(world):
    auction = world.market.announce()
    for price in (2100_00, 2200_00):
        offer(auction, world.alpha, (auction.first_date, 1, price, 60))
    assert offer(auction, world.beta, (auction.first_date, 1, 2000_00, 60)).receipt["serial"] == 1
