"""Being let into a route opens nothing of another's: not by a body, a filter or a list.

The permission table already sends Alpha's unit in a rival's offers, tables, documents and gas contracts.
"""

import pytest
from django.test import Client
from django.urls import reverse

from auctions.appeals.models import Appeal
from auctions.offers.selectors import standing_offers
from core.notices.models import Notice
from tests.appeals.cases import previewed, scan
from tests.guards.bodies import offer_text
from tests.guards.client import refusals_drawn_once
from tests.guards.crawl import addresses, readable_routes
from tests.guards.market import NOW
from tests.guards.routes import all_routes
from tests.guards.table import TABLE
from tests.offer_entry.offering import PlainForm, in_force
from tests.providers.steps import FIGURES
from tests.support.auctions import DAY
from tests.support.cast import api_as, pages_as

pytestmark = [pytest.mark.django_db, pytest.mark.crawl]


def refusal(answer):
    """Its status, and the fields that it blames."""
    return answer.status_code, [fault.get("field") for fault in answer.json()["error"]["faults"]]


@refusals_drawn_once()
def test_no_list_or_page_shows_a_companys_private_matters_to_outsiders(world):
    kinds = (
        "applications",
        "inquiries",
        "gas-contracts",
        "settlements",
        "acts",
        "files",
        "people",
        "invitations",
    )
    private = [str(world.ids[kind]) for kind in kinds]
    private += ["Boiler leaks", "Power expired", "Turbine repair"]
    auctions = [world.auctions["published"]]

    def found_by(person):
        places = addresses(world, readable_routes(person), auctions)
        text = b"".join(world.visitors.ask(person, "GET", address).body for address in places)
        return [secret for secret in private if secret.encode() in text]

    assert found_by("company_admin") == private
    assert [found_by(person) for person in ("anonymous", "candidate", "rival")] == [[], [], []]


@pytest.mark.parametrize(
    ("route", "field", "kind"),
    [("api-act-list", "settlement", "settlements"), ("api-gas-contracts", "provider", "providers")],
)
def test_a_filter_finds_nothing_of_a_rivals(world, route, field, kind):
    answers = [
        api_as(company.admin).get(reverse(route), {field: world.ids[kind]})
        for company in (world.alpha, world.beta)
    ]
    assert [answer.json()["count"] > 0 for answer in answers] == [True, False]


def test_the_offer_form_takes_no_unit_or_offer_of_a_rivals(world):
    auction = world.auctions["open"]
    before, theirs = in_force(auction), standing_offers().get(auction=auction, unit=world.alpha.unit)
    for action, fields in [
        ("preview", {"pasted": offer_text(auction.first_date)}),
        ("send", {"workbook": '{"A1": {"fuel": "gas", "serial": 1, "cells": {}}}'}),
        ("copy", {"earlier": theirs.pk}),
    ]:
        form = PlainForm(world.beta.admin, auction)
        assert form.press(action, **fields) in (400, 403)
        assert "2000.00" not in form.answer.text
    assert "2000.00" not in pages_as(world.beta.admin).get(form.url, {"unit": "A1"}).text
    assert in_force(auction) == before


def test_the_gas_contract_form_takes_no_unit_of_a_rivals(world):
    terms = {"number": "G-9", "first_date": DAY, "last_date": DAY, "volume_m3": 1}
    client, units = pages_as(world.beta.admin), (world.alpha.unit, world.beta.unit)
    statuses = [
        client.post(reverse("gas-contract-add"), terms | {"unit": unit.pk}).status_code for unit in units
    ]
    assert statuses == [400, 302]


def test_an_application_takes_no_station_or_unit_of_a_rivals(world):
    client, application = api_as(world.alpha.admin), [world.ids["applications"]]
    unit = {"code": "A9", "name": "Ninth", "station_id": str(world.beta.unit.station_id), **FIGURES}
    units = reverse("api-application-units", args=application)
    assert refusal(client.post(units, unit)) == (400, ["station_id"])
    document = {"kind": "passport", "units": ["B1"], "file": scan()}
    documents = reverse("api-application-documents", args=application)
    assert refusal(client.post(documents, document, format="multipart")) == (400, ["units"])


def test_a_settlement_takes_no_unit_or_station_of_a_rivals(world):
    client, settlement = api_as(world.alpha.admin), world.ids["settlements"]
    evidence = {"documents": [scan()], "topics": ["price"], "units": ["B1"], "fuel": "gas"}
    answer = client.post(reverse("api-fuel-evidence", args=[settlement]), evidence, format="multipart")
    assert refusal(answer) == (400, ["units"])
    template = reverse("api-station-metering-template", args=[settlement, world.beta.unit.station_id])
    assert client.get(template).status_code == 404
    assert client.get(reverse("api-fuel-report", args=[settlement, "B1", "gas"])).status_code == 404


def test_a_representative_hands_in_for_one_company_at_one_auction(world):
    auction, client = world.auctions["paper_open"], api_as(world.people["officer"])
    for where, unit in [(auction, "B1"), (world.market.paper_auction(), "A1")]:
        body = {"representative": where.representatives.get(provider=world.alpha).pk, "unit": unit}
        assert client.post(reverse("api-envelopes", args=[auction.pk]), body).status_code in (400, 403)
    assert auction.envelopes.count() == 2


def test_a_correction_previewed_for_one_appeal_upholds_no_other(world):
    officer, ours = world.people["officer"], Appeal.objects.get(answered_at=None)
    other = world.market.appeal(ours.auction, "Other")
    body = {"proposal": previewed(ours, officer, now=NOW, exclude=["A1"]).proposal}
    answers = [
        api_as(officer).post(reverse("api-appeal-uphold", args=[one.pk]), body) for one in (other, ours)
    ]
    assert [answer.status_code < 400 for answer in answers] == [False, True]


def test_nobody_marks_anothers_notice_as_read(world):
    api_as(world.beta.admin).post(reverse("api-notices-read"), {"ids": [world.ids["notices"]]})
    assert Notice.objects.get(pk=world.ids["notices"]).read_at is None


def test_the_film_of_an_opening_is_for_staff_alone(world):
    film = world.auctions["paper_published"].recordings.get().file.get_absolute_url()
    people = ("anonymous", "candidate", "company_admin", "auditor")
    assert [world.visitors.ask(person, "GET", film).status_code for person in people] == [404, 404, 404, 200]


@pytest.mark.parametrize(
    ("manager", "person"),
    [("company_admin", "auditor"), ("administrator", "candidate"), ("rival", "candidate")],
)
def test_an_administrator_recovers_nobody_outside_the_team(world, manager, person):
    address = reverse("api-person-recovery", args=[world.people[person].pk])
    assert world.visitors.ask(manager, "POST", address).status_code == 404


@pytest.mark.parametrize(("manager", "role"), [("company_admin", "auditor"), ("administrator", "trader")])
def test_an_administrator_gives_no_role_of_the_other_side(world, manager, role):
    invitation = {"email": "other@example.test", "role": role}
    assert api_as(world.people[manager]).post(reverse("api-invitations"), invitation).status_code == 400


@refusals_drawn_once()
def test_another_site_cannot_act_with_a_persons_session(world):
    client = Client(enforce_csrf_checks=True)
    client.force_login(world.alpha.admin)
    assert client.get(reverse("api-me")).status_code == 401
    forms = [route for route in all_routes() if "POST" in TABLE[route.name] and not route.is_api]
    for address in addresses(world, forms, [world.auctions["open"]]):
        assert client.post(address).status_code == 403, address
