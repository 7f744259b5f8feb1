"""Chapters 7 and 8, on the decade of `tests.settlement.flow`. Steps are taken on Thursday 21 January."""

from datetime import date

import pytest

from auctions.rules.steps import HourNeed
from billing.signatures.selectors import provider_signature
from billing.signatures.services import Proof
from billing.signing.information import ask_for_information
from billing.signing.outside_checks import record_outside_check
from billing.signing.services import refuse_act, submit_act
from core.deadlines.sweep import sweep
from settlement.metering.proposal import Delivery
from settlement.metering.services import send_metering, sign_metering
from settlement.rules.metering import Reading
from tests.settlement.flow import FIRST_DATE, GROSS, Flow, award, refused, tasks_of
from tests.settlement.test_documents import package
from tests.support.auctions import DAY, contract_gas
from tests.support.cast import declare, kyiv, make_unit, pages_as
from tests.support.kept import kept

LAST_DAY, NEXT_DECADE = date(2027, 1, 20), date(2027, 1, 21)
ON_PAPER = Proof(signer_name="A deputy", signer_position="Deputy", signed_date=date(2027, 1, 21))


def meter_one_hour(flow, code, day, *, mwh=10, source="Meters"):
    delivery = Delivery(readings=[Reading(code, day, 1, mwh * 10**6)])
    version = send_metering(settlement=flow.settlement, delivery=delivery, source=source, **flow.accountant)
    sign_metering(version=version, proof=flow.proof(version.document), **flow.accountant)


@pytest.fixture
@kept
def three_decades(clock, officer, settler, alpha, quick_pdfs):
    """The usual one, and 10 MWh at 1000.00 of a second unit under 2022-05 in the same days and the next."""
    unit, days = contract_gas(make_unit(alpha, "A2")), (DAY, NEXT_DECADE)
    award(officer, alpha)
    need, steps = [HourNeed(day, 1, 10) for day in days], [(day, 1, 1000_00, 10) for day in days]
    award(officer, alpha, *steps, unit=unit, need=need, edition_code="2022-05")
    clock.move_to(kyiv("2027-02-01 10:00"))
    older = [
        Flow(alpha, settler, edition_code="2022-05", first_date=day) for day in (FIRST_DATE, NEXT_DECADE)
    ]
    for flow, day in zip(older, days, strict=True):
        meter_one_hour(flow, "A2", day)
    return Flow(alpha, settler, edition_code="2023-01"), *older


def test_metering_must_name_its_source_and_the_operator_sees_it(flow):
    assert refused(meter_one_hour, flow, "A1", DAY, source=" ").faults[0].clause == "7.1"
    readings = Delivery(readings=[Reading("A1", DAY, hour, 80 * 10**6) for hour in (1, 2)])
    send_metering(settlement=flow.settlement, delivery=readings, source="Meter 4471", **flow.accountant)
    assert "Meter 4471" in pages_as(flow.settler).get(flow.url + "inputs/").text


def test_a_unit_is_settled_as_declared_at_the_last_closure_that_gave_it_an_award(officer, settler, alpha):
    award(officer, alpha)
    monday = kyiv("2027-01-18 10:00")
    declare(alpha.unit, design_fuel="gas_mazut", plant_type="gas_turbine", effective_at=monday)
    award(officer, alpha, (LAST_DAY, 1, 1000_00, 10), need=[HourNeed(LAST_DAY, 1, 10)], now=monday)
    declare(alpha.unit, design_fuel="mazut", plant_type="non_block", effective_at=kyiv("2027-01-18 12:01"))
    unit = Flow(alpha, settler).inputs.units["A1"]
    assert (unit.design_fuel, unit.plant_type) == ("gas_mazut", "gas_turbine")


def test_each_decade_and_edition_of_a_provider_has_its_own_act(three_decades):
    three_decades[0].complete()
    assert [flow.issue().issued.gross for flow in three_decades] == [GROSS, 12_000_00, 12_000_00]


def test_the_regulators_package_holds_nothing_of_the_2022_editions(three_decades):
    three_decades[1].sign()
    assert package(three_decades[1], 2)[1] == [[], []]


def test_an_overpayment_is_not_set_against_another_decade(three_decades):
    _usual, earlier, later = three_decades
    earlier.bill()
    earlier.pay(12_000_00)
    meter_one_hour(earlier, "A2", DAY, mwh=5)
    earlier.sign()
    later.bill()
    assert (earlier.account.overpaid, later.account.payable) == (6_000_00, 12_000_00)


def test_a_payment_goes_to_the_earliest_debt(ready):
    ready.bill()
    ready.meter(90, 30)
    ready.bill()
    ready.pay(GROSS - 1)
    assert [debt.unpaid for debt in ready.account.debts] == [1, 17_507_52]  # 10 MWh at 1458.96, with VAT


def test_awards_that_bind_after_the_decade_leave_five_days_from_then(clock, officer, alpha):
    need = [HourNeed(LAST_DAY, 24, 10)]
    award(officer, alpha, (LAST_DAY, 24, 1000_00, 10), need=need, now=kyiv("2027-01-20 10:00"))
    # The appeal period's last day is the 21st.
    fifth_day_ends = kyiv("2027-01-27 00:00")
    assert tasks_of(alpha.admin) == {"settlement.metering": fifth_day_ends, "act.submission": fifth_day_ends}


def test_the_operators_term_runs_from_the_step_on_the_platform_and_through_a_request(ready, clock):
    act, monday_ends = ready.issue(), kyiv("2027-02-02 00:00")
    clock.move_to(kyiv("2027-01-25 10:00"))
    submit_act(act=act, proof=ON_PAPER, **ready.accountant)
    assert tasks_of(ready.settler) == {"act.review": monday_ends}
    clock.move_to(kyiv("2027-02-01 10:00"))
    ask_for_information(act=act, question="Which meter?", **ready.officer)
    assert tasks_of(ready.settler) == {"act.review": monday_ends}


def test_the_operator_signs_only_once_paper_metering_is_checked(flow, quick_pdfs):
    flow.prices()
    flow.fuel()
    flow.evidence()
    signature = sign_metering(version=flow.meter(sign=False), proof=ON_PAPER, **flow.accountant)
    act = flow.submit()
    assert refused(flow.sign, act).code == "signature_unchecked"
    record_outside_check(signature=signature, found_valid=True, note="The letter came", **flow.officer)
    assert flow.sign(act).state == "signed"


def test_a_deputys_act_is_taken_with_no_proof_of_authority_and_left_to_the_officer(flow, quick_pdfs):
    flow.prices()
    flow.meter()
    flow.fuel()
    flow.evidence(["volume", "calorific_value", "specific_consumption", "price", "station_use"])
    act = flow.issue()
    submit_act(act=act, proof=ON_PAPER, **flow.accountant)
    assert (act.state, provider_signature(act.issued.pdf).verdict) == ("submitted", "unchecked")


def test_a_step_with_no_legal_term_is_a_task_for_five_days_and_can_be_taken_later(ready, clock):
    def missed(terms, due):
        assert tasks_of(ready.provider.admin) == dict.fromkeys(terms.split(), kyiv(due))
        clock.move_to(kyiv(due))
        sweep(now=kyiv(due))

    refuse_act(act=ready.submit(), defects=["No stamp"], **ready.officer)
    missed("act.resubmission", "2027-01-27")
    new = ready.sign()
    missed("act.invoicing", "2027-02-02")
    ready.bill(new)
    ready.pay(GROSS)
    ready.meter(70, 30)
    missed("act.resubmission settlement.refund", "2027-02-09")
    correcting = ready.sign()
    assert (new.is_late, correcting.is_late, ready.account.overpaid) == (False, False, 17_507_52)
