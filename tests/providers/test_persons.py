"""A natural person or sole trader in the Register, with an РНОКПП in place of the ЄДРПОУ."""

from dataclasses import replace
from io import BytesIO

import openpyxl
import pytest
from django.urls import reverse

from providers.applications import drafting
from providers.applications.services import submit_application
from providers.rules.dossier import CompanyDetails, Dossier
from providers.rules.wording import describe
from tests.providers.steps import Applicant, company_details, faults_of, switch
from tests.settlement.signing import rnokpp_of
from tests.support.cast import api_as, pages_as
from tests.support.kept import kept

pytestmark = pytest.mark.usefixtures("clock")

CODE = "1759013776"
PERSON = {"name": "ФОП Приклад", "edrpou": CODE, "vat_number": CODE}


@pytest.fixture
@kept
def person(administrator, registrar):
    switch(administrator, "balancing", "curtailment")
    applicant = Applicant(roles=["bsp", "brp", "green_producer"]).name_itself(PERSON)
    return applicant.send().approved(registrar).provider


def test_a_persons_codes_are_checked_as_a_persons(administrator):
    switch(administrator, "balancing")
    applicant = Applicant(roles=["brp"])

    def faults(**changes):
        company = CompanyDetails(**company_details(**PERSON | changes))
        return faults_of(drafting.save_company, company=company, **applicant.step)

    assert faults(edrpou="1759013770") == faults(edrpou="0" * 10) == [("edrpou", "invalid_rnokpp")]
    assert faults(edrpou=CODE[:9], vat_number="") == [("edrpou", "invalid_edrpou")]
    assert faults(vat_number="990000000001") == [("vat_number", "invalid_vat_number")]
    assert faults(edrpou="32855961") == [("vat_number", "invalid_vat_number")]
    address = reverse("application-company", args=[applicant.application.pk])
    pages = pages_as(applicant.user)
    assert "EDRPOU code or RNOKPP" in pages.get(address).text
    assert pages.post(address, company_details(**PERSON | {"edrpou": "17590 13776"})).status_code == 302
    applicant.application.refresh_from_db()
    assert applicant.application.draft.company.edrpou == CODE


def test_a_person_cannot_provide_reserve_whichever_comes_first(person):
    company = CompanyDetails(**company_details(edrpou=CODE))
    assert faults_of(drafting.save_company, company=company, **Applicant().step) == [
        ("edrpou", "invalid_edrpou")
    ]
    roles = ["brp", "reserve_provider"]
    assert faults_of(Applicant, user=person.members.get(), roles=roles) == [("roles", "invalid_edrpou")]
    candidate = Applicant(roles=["brp"]).name_itself(PERSON | {"edrpou": rnokpp_of("Another")})
    drafting.save_roles(roles=roles, **candidate.step)
    assert ("company", "invalid_edrpou") in faults_of(submit_application, **candidate.step)


def test_a_registered_person_does_not_become_a_company(person):
    change = Applicant(person.members.get())
    company = replace(change.application.draft.company, edrpou="32855961", vat_number="")
    assert faults_of(drafting.save_company, company=company, **change.step) == [("edrpou", "fixed")]


def test_a_code_that_changes_its_kind_between_versions_is_shown_as_changed():
    earlier, later = (Dossier(company=CompanyDetails(edrpou=code)) for code in ("32855961", CODE))
    assert ("RNOKPP", CODE, "32855961") in describe(later, earlier=earlier)[0].facts


def test_the_public_neither_sees_a_persons_code_nor_finds_them_by_it(person):
    api = api_as()
    workbook = openpyxl.load_workbook(BytesIO(api.get("/api/v1/register.xlsx?role=brp").getvalue()))
    for shown in (
        pages_as().get("/register/?role=brp").text,
        api.get("/api/v1/register/?role=brp").text,
        api.get("/api/v1/register.csv?role=brp").getvalue().decode(),
        str(list(workbook.active.values)),
    ):
        assert (person.name in shown, CODE in shown) == (True, False)
    searches = [api.get("/api/v1/register/", {"role": "brp", "search": text}) for text in ("приклад", CODE)]
    assert [len(each.json()["results"]) for each in searches] == [1, 0]


def test_staff_see_a_persons_code_and_find_them_by_it(person, registrar):
    [found] = api_as(registrar).get("/api/v1/providers/", {"search": CODE}).json()["results"]
    assert (found["edrpou"], found["vat_number"]) == (CODE, CODE)
    assert f"<dt>RNOKPP</dt><dd>{CODE}</dd>" in pages_as(registrar).get(person.get_absolute_url()).text
