from datetime import date, timedelta

import pytest
from django.utils import timezone

from auctions.awards.selectors import outcome_of
from core.accounts.roles import Role
from core.deadlines.sweep import sweep
from core.notices.models import Notice
from providers.admission.selectors import contracted_gas_m3, paused_provider_ids
from providers.admission.services import (
    add_gas_contract,
    delete_cross_section,
    remove_gas_contract,
    save_cross_section,
)
from tests.providers.steps import pdf, refusal_of
from tests.support import auctions
from tests.support.auctions import drafted
from tests.support.cast import MONDAY, api_as, make_user

pytestmark = pytest.mark.usefixtures("clock")
GAS = {
    "unit": "A1",
    "number": "G-1",
    "first_date": "2027-01-01",
    "last_date": "2027-01-31",
    "volume_m3": 5_000_000,
}


def january_gas(provider):
    return contracted_gas_m3(
        [provider.unit.pk], first_date=date(2027, 1, 1), last_date=date(2027, 1, 31), at=timezone.now()
    ).total()


def test_a_pause_runs_from_its_notice_up_to_its_end(alpha, officer, clock):
    trader, url = api_as(make_user(Role.TRADER, alpha)), f"/api/v1/providers/{alpha.pk}/pauses/"
    assert trader.post(f"{url}end/").json()["error"]["code"] == "not_paused"
    assert trader.post(url, {"reason": "Repairs"}).status_code == 201
    clock.shift(60)
    again = trader.post(url, {}).json()["error"]
    assert (again["clause"], "2027-01-11 10:00 Kyiv time" in again["message"]) == ("4.4", True)
    assert trader.post(f"{url}end/").status_code == 200

    instants = [MONDAY + timedelta(seconds=seconds) for seconds in (-1, 0, 59, 60)]
    assert [alpha.pk in paused_provider_ids(instant) for instant in instants] == [False, True, True, False]
    assert set(Notice.objects.filter(user=officer).values_list("event", flat=True)) == {
        "pause.started",
        "pause.ended",
    }
    assert trader.get(url).json()["count"] == 1


def test_nobody_else_pauses_a_provider(alpha, beta, officer):
    outsiders = (beta.admin, officer, make_user(Role.VIEWER, alpha))
    answers = [
        api_as(user).post(f"/api/v1/providers/{alpha.pk}/pauses/", {}).status_code for user in outsiders
    ]
    assert (answers, paused_provider_ids(MONDAY)) == ([404, 403, 403], set())


def test_a_gas_contract_counts_until_it_is_removed_and_only_its_parties_see_it(alpha, beta):
    own, rival = api_as(alpha.admin), api_as(beta.admin)
    assert rival.post("/api/v1/gas-contracts/", GAS).status_code == 403
    added = own.post("/api/v1/gas-contracts/", GAS | {"document": pdf()}, format="multipart").json()
    assert january_gas(alpha) == 5_000_000
    assert own.get("/api/v1/gas-contracts/?unit=a1").json()["results"] == [added]
    assert rival.get("/api/v1/gas-contracts/").json()["results"] == []
    assert rival.get(added["document"]["url"]).status_code == 404
    assert rival.delete(f"/api/v1/gas-contracts/{added['id']}/").status_code == 404
    assert own.delete(f"/api/v1/gas-contracts/{added['id']}/").status_code == 204
    assert january_gas(alpha) == 0


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"first_date": "2027-01-31"}, "number"),
        ({"number": "G-2", "last_date": "2026-12-31"}, "last_date"),
        ({"number": "G-2", "volume_m3": 0}, "volume_m3"),
        ({"number": "G-2", "volume_m3": 10**18}, "volume_m3"),
        ({"unit": "X9"}, "unit"),
    ],
)
def test_a_repeated_or_wrong_gas_contract_is_refused_at_its_field(alpha, changes, field):
    own = api_as(alpha.admin)
    own.post("/api/v1/gas-contracts/", GAS)
    faults = own.post("/api/v1/gas-contracts/", GAS | changes).json()["error"]["faults"]
    assert ([fault["field"] for fault in faults], january_gas(alpha)) == ([field], 5_000_000)


def test_a_cross_section_that_an_auction_names_stays(alpha, officer):
    north = save_cross_section(actor=officer, name="North", units=[alpha.unit], now=MONDAY)
    drafted(officer, cross_section=north)
    assert refusal_of(delete_cross_section, cross_section=north, actor=officer, now=MONDAY).code == "in_use"
    assert alpha.unit.cross_sections.get().name == "North"


@pytest.mark.parametrize(("removed_before_closure", "counted"), [(True, []), (False, ["A1"])])
def test_a_gas_contract_counts_as_it_stood_at_gate_closure_however_late_the_clearing(
    officer, alpha, removed_before_closure, counted
):
    auction = auctions.announced(officer, edition_code="2022-05")
    auctions.offer(auction, alpha, (1, 2000_00, 100), unit=auctions.contract_gas(alpha.unit))
    hour, contract = timedelta(hours=1), alpha.unit.gas_contracts.get()
    later = auction.gate_closes_at + hour
    removed_at = auction.gate_closes_at - hour if removed_before_closure else later
    remove_gas_contract(contract=contract, actor=alpha.admin, now=removed_at)
    if removed_before_closure:
        terms = {name: getattr(contract, name) for name in ("number", "first_date", "last_date", "volume_m3")}
        add_gas_contract(unit=alpha.unit, actor=alpha.admin, now=later, **terms)
    sweep(now=later + hour)
    assert [bidder.unit for bidder in outcome_of(auction.results.get()).bidders] == counted
