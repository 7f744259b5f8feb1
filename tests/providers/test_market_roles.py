"""One company, one application, any mix of market roles."""

from dataclasses import replace
from datetime import date, timedelta

import pytest
from django.urls import reverse
from stdnum.eu import eic

from core.accounts.roles import Role
from providers.applications import drafting, review
from providers.applications.checklist import tasks_of
from providers.applications.services import start_application, submit_application
from providers.register.extracts import issue_extract
from providers.register.selectors import contracts_at
from providers.register.standing import change_standing
from providers.rules.dossier import CompanyDetails, Dossier
from tests.providers.steps import Applicant, company_details, faults_of, joined, joined_as, refusal_of, switch
from tests.support.auctions import announced, finalise, offer
from tests.support.cast import MONDAY, api_as, consent_in, make_user, pages_as

pytestmark = pytest.mark.usefixtures("clock")

TUESDAY = MONDAY + timedelta(days=1)
PLANT_CODE = "62W-TEST-PLANT1" + eic.calc_check_digit("62W-TEST-PLANT1")


@pytest.fixture
def all_on(administrator):
    switch(administrator, "balancing", "curtailment")


def listed(query=""):
    return [entry["id"] for entry in api_as().get(f"/api/v1/register/{query}").json()["results"]]


def kinds_needed(applicant):
    return [need.kind for need in applicant.needs()]


def test_an_application_asks_only_for_what_its_roles_need(all_on):
    applicant = Applicant(roles=["green_producer", "brp"])
    routes = [task.route.removeprefix("application-") for task in tasks_of(applicant.application)]
    assert routes == ["roles", "company", "signer", "documents"]
    assert kinds_needed(applicant) == ["application", "authority"]
    assert refusal_of(drafting.save_station, name="North", **applicant.step).code == "not_reserve_provider"
    drafting.save_roles(roles=["brp", "reserve_provider"], **applicant.step)
    assert kinds_needed(applicant.fill()) == ["application", "declaration", "authority", "passport"]


def test_a_role_is_taken_only_while_its_system_is_on(administrator):
    start = {"actor": make_user(Role.CANDIDATE), "company_name": "Delta", "now": MONDAY}
    assert faults_of(start_application, roles=["brp"], **start) == [("roles", "role_not_offered")]
    assert faults_of(start_application, roles=[], **start) == [("roles", "required")]
    switch(administrator, "balancing")
    sent = Applicant(roles=["brp"]).name_itself().send()
    switch(administrator, "balancing", is_on=False)
    assert refusal_of(sent.approved, registrar=administrator).code == "system_off"


def test_a_company_keeps_a_role_through_a_change_made_while_its_system_is_off(administrator, all_on):
    party = joined_as(administrator, "brp")
    switch(administrator, "balancing", is_on=False)
    change = Applicant(party.admin)
    drafting.save_signer(signer=replace(change.application.draft.signer, name="Another"), **change.step)
    assert change.send().approved(administrator).provider.roles == ["brp"]


def test_a_bsp_or_brp_needs_an_x_code_whichever_is_typed_first(all_on):
    company = CompanyDetails(**company_details(eic=PLANT_CODE))
    assert faults_of(drafting.save_company, company=company, **Applicant(roles=["bsp"]).step) == [
        ("eic", "not_x_code")
    ]
    producer = Applicant(roles=["green_producer"]).name_itself({"eic": PLANT_CODE}).attach()
    drafting.save_roles(roles=["brp"], **producer.step)
    assert faults_of(submit_application, **producer.step) == [("company", "not_x_code")]


def test_a_brp_is_in_its_own_register_and_not_among_reserve_providers(all_on, registrar, alpha):
    party = joined_as(registrar, "brp")
    assert (listed(), listed("?role=brp"), listed("?role=bsp")) == ([str(alpha.pk)], [str(party.pk)], [])
    assert party.edrpou not in api_as().get("/api/v1/register.csv").getvalue().decode()
    assert "СВБ-2027-001" in api_as().get("/api/v1/register.csv?role=brp").getvalue().decode()
    assert "СВБ-2027-001" in pages_as().get("/register/?role=brp").text
    assert (
        refusal_of(issue_extract, provider=party, actor=registrar, now=MONDAY).code == "not_reserve_provider"
    )


def test_a_role_added_later_counts_from_approval_and_has_its_own_contract(all_on, registrar):
    party = joined_as(registrar, "brp")
    change = Applicant(party.admin, now=TUESDAY, roles=["brp", "reserve_provider", "bsp"])
    assert ("units", "no_unit") in faults_of(submit_application, **change.step)
    assert kinds_needed(change.declare()) == ["application", "declaration", "passport"]
    assert (change.send().provider.roles, listed()) == (["brp"], [])
    review.approve_application(
        application=change.application, actor=registrar, now=TUESDAY, bsp_contract_number="B-7"
    )
    assert listed() == [str(party.pk)]
    answer = api_as(party.admin).get(f"/api/v1/providers/{party.pk}/").json()
    assert [tuple(contract.values()) for contract in answer["contracts"]] == [
        ("reserve_provider", "РЗ-2027-001", "2027-01-12"),
        ("bsp", "B-7", "2027-01-12"),
        ("brp", "СВБ-2027-001", "2027-01-11"),
    ]
    assert (answer["contract_number"], answer["timeline"][-1]["event"]) == (
        "РЗ-2027-001",
        "provider.roles_changed",
    )


def test_giving_up_the_reserve_retires_the_units_and_leaves_their_awards_to_be_settled(
    all_on, registrar, officer
):
    provider = joined(registrar, "D1")
    auction = announced(officer)
    offer(auction, provider, (1, 2500_00, 60))
    finalise(auction, officer)
    change, pages = Applicant(provider.admin, now=TUESDAY), pages_as(provider.admin)
    address = f"/applications/{change.application.pk}/roles/"
    question = pages.post(address, {"roles": ["brp"]})
    assert pages.post(address, {"roles": ["brp"], **consent_in(question)}).status_code == 302
    change.application.refresh_from_db()
    assert kinds_needed(change) == ["application", "change"]
    left = change.send().approved(registrar).provider
    assert (left.roles, left.former_roles, listed()) == (["brp"], ["reserve_provider"], [])
    assert provider.unit.declarations.latest("effective_at").is_retired
    assert pages_as().get(reverse("market-provider", args=[left.pk])).status_code == 200
    assert contracts_at(left, [MONDAY]) == [("РЗ-2027-001", date(2027, 1, 6))]
    assert api_as(provider.admin).get("/api/v1/settlements/").json()["count"] == 1
    assert 'href="/appeals/"' in pages.get("/help/").text
    left.deadlines.update(state="met")
    assert 'href="/appeals/"' not in pages.get("/help/").text


def test_taking_the_reserve_role_back_in_the_same_draft_undoes_the_retiring(all_on, registrar):
    change = Applicant(joined(registrar, "D1").admin, roles=["brp"])
    assert change.application.draft.active_units == []
    drafting.save_roles(roles=["reserve_provider"], **change.step)
    assert change.application.draft == change.application.baseline


def test_each_instant_has_the_contract_then_in_force_with_its_date(registrar):
    provider = joined(registrar, "D1")
    change_standing(provider=provider, standing="removed", actor=registrar, reason="Left", now=MONDAY)
    back = Applicant(provider.admin, now=TUESDAY).send().approved(registrar).provider
    assert contracts_at(back, [TUESDAY - timedelta(seconds=1), TUESDAY]) == [
        ("РЗ-2027-001", date(2027, 1, 6)),
        ("РЗ-2027-002", date(2027, 1, 12)),
    ]
    assert contracts_at(back, [TUESDAY], role="brp") == [("", None)]


def test_the_bank_and_the_ground_of_authority_outlast_a_client_that_doesnt_know_them(registrar):
    applicant, company = Applicant().fill(), company_details()
    api, address = api_as(applicant.user), f"/api/v1/applications/{applicant.application.pk}"
    signer = {"name": "The Head", "position": "Director"}
    for part, body in [
        ("company", company | {"bank_name": "Example Bank"}),
        ("signer", signer | {"authority": "Статуту"}),
        ("company", company),
        ("signer", signer),
    ]:
        assert api.put(f"{address}/{part}/", body).status_code == 200
    provider = applicant.send().approved(registrar).provider
    assert (provider.bank_name, provider.signer_authority) == ("Example Bank", "Статуту")


def test_a_dossier_of_the_first_format_is_a_reserve_providers():
    parts = {"company": {"name": "Delta"}, "signer": {}, "stations": [], "units": [], "documents": []}
    assert Dossier.load({"format": "rezerv-dossier/1", **parts}).roles == ["reserve_provider"]
