from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta
from threading import Barrier

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, connection, transaction

from core.accounts.roles import Role
from core.audit.models import AuditEntry
from core.notices.models import Notice
from core.rules.refusals import Refusal
from providers.applications import drafting, review
from providers.applications.services import start_application, submit_application, withdraw_application
from providers.register.models import Provider, Unit
from providers.register.selectors import declarations_at
from providers.rules.completeness import warnings
from providers.rules.dossier import CompanyDetails
from tests.providers.steps import Applicant, company_details, faults_of, new_eic, pdf, refusal_of
from tests.support.cast import MONDAY, make_user

pytestmark = pytest.mark.django_db
TUESDAY = MONDAY + timedelta(days=1)


def test_starting_makes_a_candidate_company_with_its_administrator():
    applicant = Applicant()
    applicant.user.refresh_from_db()
    assert (applicant.user.role, applicant.user.company_id) == ("provider_admin", applicant.provider.pk)
    assert (applicant.provider.standing, applicant.provider.name) == ("candidate", "Delta")


def test_starting_without_a_company_name_changes_nothing():
    user = make_user(Role.CANDIDATE)
    assert faults_of(start_application, actor=user, now=MONDAY) == [("company_name", "required")]
    user.refresh_from_db()
    assert (user.role, Provider.objects.count()) == ("candidate", 0)


def test_a_company_has_one_open_application():
    refusal = refusal_of(start_application, actor=Applicant().user, now=TUESDAY)
    assert (refusal.code, refusal.clause) == ("application_open", "2.1")
    assert "2027-01-11 10:00" in refusal.message


def test_an_empty_application_is_refused_with_all_that_it_lacks():
    codes = [code for _, code in faults_of(submit_application, **Applicant().step)]
    parts = ["no_company", "no_station", "no_unit", "no_signer"]
    assert codes == [*parts, "no_application", "no_declaration", "no_authority"]


def test_each_unit_needs_its_passport_and_a_silent_passport_the_heads_statement():
    applicant = Applicant().fill("D-1", is_block=True)
    coal = applicant.unit("D-2", is_block=True, design_fuel="coal", needs_statement=True)
    drafting.save_unit(unit=coal, **applicant.step)
    drafting.attach_document(kind="passport", units=["d-1"], file=pdf(), **applicant.step)
    assert [need for need in applicant.needs() if need.unit] == [("passport", "D-2"), ("statement", "D-2")]


def test_a_passport_follows_its_unit_to_a_new_code():
    applicant = Applicant().fill("TYPO").attach()
    drafting.save_unit(unit=applicant.unit("D-1"), replacing="TYPO", **applicant.step)
    assert ([unit.code for unit in applicant.application.draft.units], applicant.needs()) == (["D-1"], [])


def test_every_wrong_code_is_named_at_once_and_nothing_is_saved():
    applicant = Applicant()
    wrong = CompanyDetails(
        **company_details(name="New", edrpou="32855962", eic="short", iban="UA00", vat_number="1")
    )
    faults = faults_of(drafting.save_company, company=wrong, **applicant.step)
    assert [field for field, _ in faults] == ["edrpou", "vat_number", "eic", "iban"]
    assert (applicant.provider.name, applicant.application.draft.company.iban) == ("Delta", "")


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"code": "ДН-1"}, ("code", "invalid_unit_code")),
        ({"code": "D_2"}, ("code", "invalid_unit_code")),
        ({"code": "D" * 31}, ("code", "invalid_unit_code")),
        ({"code": "d-1"}, ("code", "repeated")),
        ({"pmax_mw": 0}, ("pmax_mw", "out_of_range")),
        ({"pmin_mw": 201}, ("pmin_mw", "out_of_range")),
        ({"pmin_mw": -1}, ("pmin_mw", "out_of_range")),
        ({"design_fuel": "peat"}, ("design_fuel", "invalid_choice")),
        ({"gas_m3_per_mwh": "0"}, ("gas_m3_per_mwh", "invalid_rate")),
        ({"gas_m3_per_mwh": "NaN"}, ("gas_m3_per_mwh", "invalid_rate")),
        ({"has_mixed_fuels": True}, ("has_mixed_fuels", "mixed_block")),
        ({"is_block": False}, ("is_block", "station_declared_twice")),
        ({"station_id": "elsewhere"}, ("station_id", "unknown_station")),
    ],
)
def test_a_wrong_declaration_is_refused_at_its_field(changes, fault):
    applicant = Applicant().fill("D-1", is_block=True)
    unit = replace(applicant.unit("D-2", is_block=True), **changes)
    assert faults_of(drafting.save_unit, unit=unit, **applicant.step) == [fault]


def test_a_wrong_code_and_a_wrong_figure_are_named_at_once():
    applicant = Applicant().fill("D-1", is_block=True)
    unit = replace(applicant.unit("D-2", is_block=True), code="ДН 2", pmin_mw=201)
    faults = faults_of(drafting.save_unit, unit=unit, **applicant.step)
    assert faults == [("code", "invalid_unit_code"), ("pmin_mw", "out_of_range")]


def test_a_whole_station_with_mixed_fuels_is_registered_with_a_warning(registrar):
    applicant = Applicant().fill("MIX", has_mixed_fuels=True)
    [warning] = warnings(applicant.application.draft)
    assert (warning.unit, warning.clause) == ("MIX", "1.8")
    assert "2023-01" in warning.message
    applicant.send().approved(registrar)
    assert Unit.objects.get().declarations.get().has_mixed_fuels


def test_a_station_with_units_stays():
    applicant = Applicant().fill("D-1")
    station_id = applicant.application.draft.stations[0].id
    assert "D-1" in refusal_of(drafting.remove_station, station_id=station_id, **applicant.step).message


@pytest.mark.parametrize(
    ("name", "content", "code"),
    [("run.exe", b"MZ", "file_type"), ("scan.pdf", b"<html>", "file_type"), ("scan.pdf", b"", "file_empty")],
)
def test_a_wrong_file_is_not_attached(name, content, code):
    applicant, file = Applicant(), SimpleUploadedFile(name, content)
    assert refusal_of(drafting.attach_document, kind="other", file=file, **applicant.step).code == code
    assert applicant.application.draft.documents == []


def test_approval_writes_the_register_from_that_instant(registrar):
    applicant = Applicant().fill("D-1", company={"edrpou": "100227"}, gas_m3_per_mwh="350,50").send()
    assert not Unit.objects.exists()
    applicant.approved(registrar, TUESDAY)

    provider = applicant.provider
    assert (provider.standing, provider.registered_at) == ("registered", TUESDAY)
    assert (provider.edrpou, provider.signer_name, provider.contract_number) == (
        "00100227",
        "The Head",
        "РЗ-2027-001",
    )
    assert declarations_at(TUESDAY - timedelta(seconds=1)) == {}
    [declared] = declarations_at(TUESDAY).values()
    assert (declared.unit.code, declared.unit.station.name, declared.standing) == (
        "D-1",
        "North",
        "registered",
    )
    assert (declared.pmax_mw, declared.pmin_mw, declared.gas_m3_per_mwh) == (200, 50, "350.5")
    assert Notice.objects.filter(user=applicant.user, event="provider.registered").count() == 1


def test_a_contract_number_that_is_taken_leaves_the_register_as_it_was(registrar, alpha):
    applicant = Applicant().fill("D-1").send()
    step = applicant.step | {"actor": registrar, "contract_number": alpha.contract_number}
    assert faults_of(review.approve_application, **step) == [("contract_number", "taken")]
    assert (applicant.provider.edrpou, applicant.application.stage) == ("", "submitted")
    assert not Unit.objects.filter(code="D-1").exists()


def test_the_database_refuses_to_change_a_sent_version(registrar):
    versions = Applicant().fill().send().approved(registrar).application.versions
    for change in (lambda: versions.update(stored_dossier={}), lambda: versions.all().delete()):
        with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
            change()


@pytest.mark.parametrize(
    ("shared", "task"),
    [
        ({"company": {"edrpou": "32855961"}}, "company"),
        ({"company": {"eic": new_eic()}}, "company"),
        ({"code": "SAME"}, "units"),
        ({"eic": new_eic()}, "units"),
    ],
)
def test_a_code_goes_to_the_first_approved_not_the_first_drafted(registrar, shared, task):
    squatter = Applicant().fill(**shared).send()
    Applicant().fill(**shared).send().approved(registrar)
    assert faults_of(review.approve_application, **squatter.step | {"actor": registrar}) == [(task, "taken")]
    assert squatter.provider.standing == "candidate"


@pytest.mark.django_db(transaction=True)
def test_of_two_approvals_at_once_only_one_gets_the_code(registrar):
    plant = new_eic()
    rivals, together = [Applicant().fill(eic=plant).send() for _ in range(2)], Barrier(2)

    def approve(applicant):
        together.wait()
        try:
            return applicant.approved(registrar).application.stage
        except Refusal as refusal:
            return refusal.code
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as threads:
        assert sorted(threads.map(approve, rivals)) == ["approved", "codes_taken"]
    assert Unit.objects.filter(eic=plant).count() == 1


def test_a_company_and_its_unit_do_not_share_an_eic():
    applicant = Applicant().fill("D-1", eic=new_eic())
    draft = applicant.application.draft
    company, unit = (
        replace(draft.company, eic=draft.units[0].eic),
        applicant.unit("D-1", eic=draft.company.eic),
    )
    assert faults_of(drafting.save_company, company=company, **applicant.step) == [("eic", "repeated")]
    assert faults_of(drafting.save_unit, unit=unit, replacing="D-1", **applicant.step) == [
        ("eic", "repeated")
    ]


def test_a_code_in_the_register_is_refused_as_it_is_typed_in_any_case(alpha):
    applicant = Applicant().fill(is_block=True)
    assert faults_of(drafting.save_unit, unit=applicant.unit("a1", is_block=True), **applicant.step) == [
        ("code", "taken")
    ]
    company = CompanyDetails(**company_details(edrpou=alpha.edrpou))
    assert faults_of(drafting.save_company, company=company, **applicant.step) == [("edrpou", "taken")]


@pytest.mark.parametrize(
    ("stage", "step", "clause"),
    [
        ("draft", "approve", "2.3"),
        ("draft", "return", "2.3"),
        ("submitted", "edit", "2.3"),
        ("submitted", "submit", "2.3"),
        ("returned", "approve", "2.3"),
        ("returned", "confirm", "2.3"),
        ("complete", "confirm", "2.4"),
        ("complete", "edit", "2.4"),
        ("approved", "approve", "2.4"),
        ("approved", "return", "2.4"),
        ("approved", "withdraw", "2.4"),
        ("withdrawn", "approve", "2.3"),
        ("withdrawn", "submit", "2.3"),
    ],
)
def test_a_step_out_of_order_names_the_clause_and_date_and_changes_nothing(registrar, stage, step, clause):
    applicant = Applicant().fill().attach()
    own, staff = applicant.step, applicant.step | {"actor": registrar}
    steps = {
        "edit": (drafting.save_station, own | {"name": "South"}),
        "submit": (submit_application, own),
        "withdraw": (withdraw_application, own),
        "return": (review.return_application, staff | {"remarks": "Sign it."}),
        "confirm": (review.confirm_complete, staff),
        "approve": (review.approve_application, staff),
    }
    way = {"returned": "return", "complete": "confirm", "approved": "approve", "withdrawn": "withdraw"}
    for name in filter(None, [stage != "draft" and "submit", way.get(stage)]):
        steps[name][0](**steps[name][1])
    before = AuditEntry.objects.count(), applicant.application.stored_draft

    refusal = refusal_of(steps[step][0], **steps[step][1] | {"now": TUESDAY})

    assert (refusal.status, refusal.clause) == (409, clause)
    assert "2027-01-11 10:00 Kyiv time" in refusal.message
    applicant.application.refresh_from_db()
    assert applicant.application.stage == stage
    assert (AuditEntry.objects.count(), applicant.application.stored_draft) == before


def test_a_registrar_cannot_approve_a_version_newer_than_the_one_read(registrar):
    applicant = Applicant().fill().send().returned(registrar).send(TUESDAY)
    refusal = refusal_of(review.approve_application, **applicant.step | {"actor": registrar, "version": 1})
    assert refusal.code == "stale_version"


def test_only_the_companys_administrator_applies_and_only_a_registrar_reviews(alpha, officer):
    applicant = Applicant().fill().attach()
    for outsider in (alpha.admin, officer, make_user(Role.TRADER, applicant.provider)):
        assert refusal_of(submit_application, **applicant.step | {"actor": outsider}).status == 403
    applicant.send()
    for outsider in (applicant.user, officer):
        assert refusal_of(review.approve_application, **applicant.step | {"actor": outsider}).status == 403
