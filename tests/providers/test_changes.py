from dataclasses import replace
from datetime import date, timedelta

import pytest

from core.deadlines.selectors import due_for
from providers.applications import drafting
from providers.applications.services import start_application, submit_application, withdraw_application
from providers.inquiries.services import request_information
from providers.register.models import Unit
from providers.register.selectors import declarations_at, register_entries
from providers.register.standing import change_standing
from providers.rules.dossier import Signer
from providers.rules.wording import describe
from tests.providers.steps import Applicant, faults_of, new_eic, refusal_of
from tests.support.cast import MONDAY
from tests.support.kept import kept

TUESDAY, WEDNESDAY, THURSDAY = (MONDAY + timedelta(days=days) for days in (1, 2, 3))


@pytest.fixture
@kept
def change(registrar):
    """Delta, with blocks D-1 and D-2 in the Register since Monday, starts a change on Tuesday."""
    joining = Applicant().fill("D-1", is_block=True, eic=new_eic())
    drafting.save_unit(unit=joining.unit("D-2", is_block=True), **joining.step)
    return Applicant(joining.send().approved(registrar).user, now=TUESDAY)


def redeclare(change, old_code, **changes):
    unit = replace(change.application.draft.unit(old_code), **changes)
    return drafting.save_unit(unit=unit, replacing=old_code, **change.step)


def set_standing(provider, standing, registrar, now):
    change_standing(provider=provider, standing=standing, actor=registrar, reason="The licence", now=now)


def test_a_change_counts_from_its_approval_and_earlier_gates_keep_the_old_figures(change, registrar):
    redeclare(change, "D-1", pmax_mw=150)
    change.send().approved(registrar, WEDNESDAY)

    def pmax(instant):
        return [declared.pmax_mw for declared in declarations_at(instant).values()]

    assert (pmax(WEDNESDAY - timedelta(seconds=1)), pmax(WEDNESDAY)) == ([200, 200], [150, 200])
    assert [unit.declarations.count() for unit in Unit.objects.all()] == [2, 1]
    assert (change.provider.registered_at, change.provider.standing_changes.count()) == (MONDAY, 1)


def test_a_new_name_and_account_wait_for_approval(change, registrar):
    company = replace(change.application.draft.company, name="Epsilon", iban="UA903052992990004149123456789")
    drafting.save_company(company=company, **change.step)
    assert change.send().provider.name == "Delta"
    provider = change.approved(registrar, WEDNESDAY).provider
    assert (provider.name, provider.iban) == ("Epsilon", "UA903052992990004149123456789")


def test_a_change_proves_only_what_it_changes(change):
    assert change.needs() == []
    drafting.save_signer(signer=Signer(name="The Deputy", position="Deputy"), **change.step)
    assert change.needs() == [("authority", None)]
    redeclare(change, "D-1", pmax_mw=150)
    redeclare(change, "D-2", design_fuel="mazut")
    assert change.needs() == [("declaration", None), ("authority", None), ("passport", "D-2")]


def test_a_change_of_nothing_is_not_sent(change):
    assert faults_of(submit_application, **change.step) == [(None, "no_change")]


def test_the_registrar_is_shown_what_differs(change):
    redeclare(change, "D-1", pmax_mw=1500)
    drafting.remove_unit(code="D-2", **change.step)
    drafting.save_unit(unit=change.unit("D-3", is_block=True), **change.step)
    sections = describe(change.application.draft, earlier=change.application.baseline)
    assert [(section.title, section.mark) for section in sections[2:]] == [
        ("D-1", ""),
        ("D-2", "Retired"),
        ("D-3", "Added"),
    ]
    changed = [fact for section in sections for fact in section.facts if fact.before]
    assert changed == [("Pmax, MW", "1,500", "200")]


def test_a_registered_companys_edrpou_and_a_units_code_stay(change):
    company = replace(change.application.draft.company, edrpou="32855961")
    assert faults_of(drafting.save_company, company=company, **change.step) == [("edrpou", "fixed")]
    assert faults_of(redeclare, change=change, old_code="D-1", code="D-9") == [("code", "fixed")]


def test_a_retired_unit_leaves_the_register_and_frees_its_eic_but_not_its_code(change, registrar):
    sold = change.application.draft.unit("D-1").eic
    drafting.remove_unit(code="D-1", **change.step)
    change.send().approved(registrar, WEDNESDAY)
    assert [declared.is_retired for declared in declarations_at(WEDNESDAY).values()] == [True, False]
    assert [declared.unit.code for declared in register_entries().get().declared_units] == ["D-2"]

    buyer = Applicant(now=THURSDAY).fill("E-1", eic=sold, is_block=True).send()
    assert buyer.returned(registrar).application.draft.unit("E-1").eic == sold
    assert faults_of(drafting.save_unit, unit=buyer.unit("D-1", is_block=True), **buyer.step) == [
        ("code", "taken")
    ]


def test_a_withdrawn_change_is_discarded_with_its_term(change):
    redeclare(change, "D-1", pmax_mw=150)
    withdraw_application(**change.step)
    assert not due_for(change.user)
    assert Applicant(change.user, now=WEDNESDAY).application.draft.unit("D-1").pmax_mw == 200


def test_a_change_is_not_dated_ahead(alpha):
    start = {"actor": alpha.admin, "changed_date": date(2027, 1, 12), "now": MONDAY}
    assert faults_of(start_application, **start) == [("changed_date", "out_of_range")]


def test_each_gate_sees_the_standing_of_its_own_instant(alpha, registrar):
    set_standing(alpha, "suspended", registrar, TUESDAY)
    set_standing(alpha, "registered", registrar, WEDNESDAY)
    set_standing(alpha, "removed", registrar, THURSDAY)
    seen = [
        declarations_at(instant)[alpha.unit.pk].standing for instant in (MONDAY, TUESDAY, WEDNESDAY, THURSDAY)
    ]
    assert seen == ["registered", "suspended", "registered", "removed"]


def test_a_standing_changes_only_in_order_and_with_a_reason(alpha, registrar):
    step = {"provider": alpha, "actor": registrar, "now": MONDAY}
    assert faults_of(change_standing, standing="suspended", reason=" ", **step) == [("reason", "required")]
    set_standing(alpha, "removed", registrar, MONDAY)
    refusal = refusal_of(change_standing, standing="registered", reason="Sorry", **step)
    assert (refusal.status, refusal.clause) == (409, "2.4")
    assert "“Removed” since 2027-01-11 10:00" in refusal.message


def test_approving_a_change_does_not_lift_a_suspension(change, registrar):
    redeclare(change, "D-1", pmax_mw=150)
    set_standing(change.send().provider, "suspended", registrar, TUESDAY)
    assert change.approved(registrar, WEDNESDAY).provider.standing == "suspended"


def test_removal_closes_open_work_and_the_way_back_is_a_full_application(change, registrar):
    redeclare(change, "D-1", pmax_mw=150)
    provider = change.send().provider
    request_information(providers=[provider], actor=registrar, subject="Rates", question="K_b?", now=TUESDAY)
    set_standing(provider, "removed", registrar, TUESDAY)
    assert (list(due_for(registrar)), list(due_for(change.user))) == ([], [])

    again = Applicant(change.user, now=WEDNESDAY)
    assert (again.application.purpose, again.needs()[0].kind) == ("joining", "application")
    provider = again.send().approved(registrar).provider
    assert (provider.standing, provider.units.count()) == ("registered", 2)
