"""Clauses 1.6, 1.8 and 4.4, and chapter 2. Applications are sent on Monday 11 January."""

from dataclasses import replace

import pytest

from core.deadlines.selectors import due_for
from core.deadlines.sweep import sweep
from providers.admission.services import save_cross_section
from providers.applications import drafting, review
from providers.register.standing import change_standing
from providers.rules.dossier import Signer
from tests.providers.steps import PDF, Applicant, faults_of, new_eic, pdf
from tests.settlement.flow import refused, told
from tests.support.auctions import announced, offer
from tests.support.cast import MONDAY, api_as, kyiv, make_unit

pytestmark = pytest.mark.usefixtures("clock", "db")


def due_dates(user):
    return [deadline.due_at for deadline in due_for(user)]


def joined(applicant, registrar):
    provider = applicant.send().approved(registrar).provider
    applicant.user.refresh_from_db()
    provider.admin = applicant.user
    return provider


@pytest.mark.parametrize("kind", ["contract", "application_form", "declaration_form"])
def test_anyone_downloads_the_contract_and_the_forms(registrar, kind):
    url = "/api/v1/register/documents/"
    api_as(registrar).post(url, {"kind": kind, "title": "For 2027", "file": pdf()}, format="multipart")
    [document] = api_as().get(url).json()["results"]
    assert (document["kind"], api_as().get(document["file"]["url"]).getvalue()) == (kind, PDF)


def test_a_station_offers_whole_only_with_one_design_fuel_and_otherwise_by_block(registrar, officer):
    by_block = Applicant().fill("GAS", is_block=True)
    drafting.save_unit(unit=by_block.unit("MAZUT", is_block=True, design_fuel="mazut"), **by_block.step)
    applicants = Applicant().fill("WHOLE"), Applicant().fill("MIXED", has_mixed_fuels=True), by_block
    whole, mixed, blocks = (joined(applicant, registrar) for applicant in applicants)
    auction = announced(officer)

    def send(provider, code, volume_mw=200):
        return offer(auction, provider, (1, 1000_00, volume_mw), unit=provider.units.get(code=code))

    assert [fault.clause for fault in refused(send, mixed, "MIXED").faults] == ["1.8"]
    assert [fault.code for fault in refused(send, whole, "WHOLE", 201).faults] == ["above_pmax"]
    taken = send(whole, "WHOLE"), send(blocks, "GAS"), send(blocks, "MAZUT")
    assert [version.serial for version in taken] == [1, 1, 1]


@pytest.mark.parametrize(("first", "second"), [(True, False), (False, True), (False, False)])
def test_a_station_is_declared_whole_or_by_block_and_never_both(first, second):
    applicant = Applicant().fill("D-1", is_block=first)
    faults = faults_of(drafting.save_unit, unit=applicant.unit("D-2", is_block=second), **applicant.step)
    assert faults == [("is_block", "station_declared_twice")]


@pytest.mark.parametrize("figure", ["pmax_mw", "pmin_mw", "design_fuel", "plant_type"])
def test_a_unit_is_not_declared_without_its_powers_fuel_and_type(figure):
    applicant = Applicant().fill("D-1")
    unit = {name: value for name, value in vars(applicant.unit("D-1")).items() if name != figure}
    answer = api_as(applicant.user).put(f"/api/v1/applications/{applicant.application.pk}/units/D-1/", unit)
    assert [fault["field"] for fault in answer.json()["error"]["faults"]] == [figure]


def test_remarks_are_received_with_their_notice_and_a_new_version_has_three_days_again(registrar):
    applicant = Applicant().fill().send().returned(registrar, kyiv("2027-01-12 23:59"))
    assert told(applicant.user, "application.returned") == 1
    assert due_dates(applicant.user) == [kyiv("2027-01-20 00:00")]
    applicant.send(kyiv("2027-01-14 09:00"))
    assert due_dates(registrar) == [kyiv("2027-01-20 00:00")]


def test_an_application_that_the_operator_leaves_unanswered_stays_its_overdue_task(registrar):
    applicant = Applicant().fill().send()
    sweep(now=kyiv("2027-03-01 00:00"))
    assert (applicant.provider.standing, applicant.application.stage) == ("candidate", "submitted")
    assert due_dates(registrar) == [kyiv("2027-01-15 00:00")]


def test_removing_a_provider_frees_its_units_eic_but_not_its_code(registrar):
    plant = new_eic()
    seller, buyer = joined(Applicant().fill("OLD", eic=plant), registrar), Applicant().fill("NEW")

    def declared(code):
        return {"unit": buyer.unit(code, eic=plant), "replacing": "NEW", **buyer.step}

    assert faults_of(drafting.save_unit, **declared("NEW")) == [("eic", "taken")]
    change_standing(provider=seller, standing="removed", reason="Sold", actor=registrar, now=MONDAY)
    assert faults_of(drafting.save_unit, **declared("OLD")) == [("code", "taken")]
    drafting.save_unit(**declared("NEW"))
    assert joined(buyer, registrar).units.get().eic == plant


@pytest.mark.parametrize("url", ["/register/", "/api/v1/register/", "/api/v1/register.csv"])
def test_the_register_shows_codes_contracts_and_units_but_no_signer_or_fuel_rate(registrar, url):
    provider = joined(Applicant().fill("D-1", gas_m3_per_mwh="351.25", coal_kg_per_mwh="462.75"), registrar)
    text = api_as().get(url).getvalue().decode()
    public = ["Delta", provider.edrpou, provider.contract_number, "D-1"]
    assert [fact for fact in [*public, "The Head", "351.25", "462.75"] if fact in text] == public


def test_a_change_is_reviewed_mended_and_entered_in_3_5_and_10_working_days(registrar, alpha):
    change = Applicant(alpha.admin)
    drafting.save_signer(signer=Signer(name="The Deputy", position="Deputy"), **change.step)
    change.send()
    assert due_dates(registrar) == [kyiv("2027-01-15 00:00")]
    change.returned(registrar)
    assert due_dates(alpha.admin) == [kyiv("2027-01-19 00:00")]
    review.confirm_complete(application=change.send().application, actor=registrar, now=MONDAY)
    assert due_dates(registrar) == [kyiv("2027-01-26 00:00")]


def test_a_registered_unit_keeps_its_station_and_stays_whole_or_a_block(alpha):
    change = Applicant(alpha.admin)
    south = drafting.save_station(name="South", **change.step)
    for field, value in {"station_id": south.id, "is_block": True}.items():
        unit = replace(change.application.draft.unit("A1"), **{field: value})
        assert faults_of(drafting.save_unit, unit=unit, replacing="A1", **change.step) == [(field, "fixed")]


def test_a_pause_covers_every_unit_and_cross_section_until_the_provider_ends_it(officer, alpha):
    units, trader = [alpha.unit, make_unit(alpha, "A2")], api_as(alpha.admin)
    sections = [save_cross_section(name=name, units=units, actor=officer, now=MONDAY) for name in "NS"]
    auctions = [announced(officer, cross_section=section) for section in sections]

    def send(auction, unit):
        return offer(auction, alpha, (1, 1000_00, 10), unit=unit)

    trader.post(f"/api/v1/providers/{alpha.pk}/pauses/", {})
    assert {refused(send, each, unit).faults[0].code for each in auctions for unit in units} == {"paused"}
    trader.post(f"/api/v1/providers/{alpha.pk}/pauses/end/")
    assert {send(each, unit).serial for each in auctions for unit in units} == {1}
