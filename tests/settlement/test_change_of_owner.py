"""Who is paid, and under which contract, after a plant or its provider changed."""

from decimal import Decimal

import pytest

from auctions.details.models import Auction
from auctions.rules.steps import HourNeed
from providers.applications import drafting
from providers.register.models import Unit
from providers.register.standing import change_standing
from settlement.fuel.services import report_station_fuel
from tests.providers.steps import Applicant, joined, new_eic
from tests.settlement.flow import (
    LAST_DAY,
    THURSDAY,
    Flow,
    award,
    correct_results,
    go,
)
from tests.support import auctions
from tests.support.cast import pages_as


def test_a_readmitted_providers_act_cites_the_contract_under_which_it_sold(
    clock, officer, settler, registrar, quick_pdfs
):
    provider = joined(registrar, "A1")
    sold_under = provider.contract_number
    award(officer, provider)
    change_standing(
        provider=provider,
        standing="removed",
        actor=registrar,
        reason="Left",
        now=go(clock, "2027-01-18 10:00"),
    )
    rejoined = Applicant(provider.admin, now=go(clock, THURSDAY)).send().approved(registrar).provider
    assert rejoined.contract_number != sold_under
    assert (
        Flow(provider, settler).complete().issue().issued.parties["provider"]["contract_number"] == sold_under
    )


@pytest.mark.parametrize(("metered", "paid_mwh"), [(100, [100, 0]), (160, [100, 60]), (200, [100, 100])])
def test_a_sold_plants_output_is_paid_once_between_its_owners(
    clock, officer, settler, registrar, quick_pdfs, metered, paid_mwh
):
    eic, need = new_eic(), [HourNeed(LAST_DAY, 1, 100)]
    seller = joined(registrar, "S1", eic=eic)
    award(officer, seller, (LAST_DAY, 1, 1000_00, 100), need=need)
    now = go(clock, "2027-01-13 10:00")
    change_standing(provider=seller, standing="removed", actor=registrar, reason="Sold", now=now)
    buyer = joined(registrar, "N1", eic=eic, now=now)
    award(officer, buyer, (LAST_DAY, 1, 1000_00, 100), need=need, now=go(clock, "2027-01-14 10:00"))
    go(clock, THURSDAY)
    for provider, mwh in zip((seller, buyer), paid_mwh, strict=True):
        flow = Flow(provider, settler)
        flow.prices()
        flow.inputs_for(provider.unit.code, [(LAST_DAY, 1, metered)])
        assert flow.issue().issued.net == mwh * 1000_00
    assert "only the output above the same plant" in pages_as(settler).get(flow.url).text
    correct_results(Auction.objects.earliest("number"), officer, clock, S1="Sold before delivery")
    assert flow.inputs.calculation.totals.net == 100_000_00


def test_a_station_redeclared_as_a_block_is_paid_once_for_an_hour_sold_in_two_open_auctions(
    clock, officer, settler, registrar, quick_pdfs
):
    provider, need = joined(registrar, "S1"), [HourNeed(LAST_DAY, 1, 200)]
    first = auctions.announced(officer, need=need)
    auctions.offer(first, provider, (LAST_DAY, 1, 1000_00, 150))
    change = Applicant(provider.admin, now=go(clock, "2027-01-11 13:00"))
    drafting.remove_unit(code="S1", **change.step)
    drafting.save_unit(unit=change.unit("S1-B1", is_block=True), **change.step)
    change.send().approved(registrar)
    block, second = Unit.objects.get(code="S1-B1"), auctions.announced(officer, need=need, now=change.now)
    auctions.offer(second, provider, (LAST_DAY, 1, 1200_00, 200), unit=block)
    for auction in (first, second):
        auctions.publish(auction, officer)
    go(clock, THURSDAY)
    flow, fuel = Flow(provider, settler), {"quantity": "70000", "certified_quantity": "80000"}
    flow.prices()
    for code in ("S1", "S1-B1"):
        flow.inputs_for(code, [(LAST_DAY, 1, 200)], **fuel)
    burned = {"quantity": Decimal(70000), "heat_quantity": Decimal(5000), "other_quantity": Decimal(0)}
    report_station_fuel(
        settlement=flow.settlement, station=block.station, fuel="gas", **burned, **flow.accountant
    )
    issued = flow.issue().issued
    assert [(line["delivered"], line["amount"]) for line in issued.lines] == [
        (150 * 10**6, 150_000_00),
        (50 * 10**6, 60_000_00),
    ]
    assert "150" in [remark.message[:3] for remark in flow.inputs.remarks]
