from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from core.accounts.roles import Role
from providers.admission.models import CrossSection
from providers.admission.selectors import paused_provider_ids
from providers.admission.services import add_gas_contract, save_cross_section
from providers.applications import drafting
from providers.applications.services import withdraw_application
from providers.inquiries.models import Inquiry
from providers.inquiries.services import request_information
from providers.publications.models import Publication
from providers.publications.services import publish_document
from providers.register.models import Unit
from tests.providers.steps import FIGURES, Applicant, company_details, pdf
from tests.support.cast import MONDAY, api_as, kyiv, make_provider, make_unit, make_user, pages_as

pytestmark = pytest.mark.usefixtures("clock", "db")


def submit(user, route, *args, **data):
    """Open the form, send it, and follow it to the next page, whose text is returned."""
    client, url = pages_as(user), reverse(route, args=args)
    assert client.get(url).status_code == 200
    response = client.post(url, {"confirmed": "1", **data}, follow=True)
    assert (response.status_code, len(response.redirect_chain)) == (200, 1), response.text
    return response.text


def test_a_refused_form_keeps_its_input_and_names_the_field():
    applicant = Applicant()
    url = reverse("application-company", args=[applicant.application.pk])
    response = pages_as(applicant.user).post(url, company_details(address="Kept Street", edrpou="32855962"))
    assert response.status_code == 400
    assert 'value="Kept Street"' in response.text
    assert '<a href="#id_edrpou">EDRPOU code: The check digit of 32855962' in response.text


def test_the_task_list_shows_where_each_task_stands():
    applicant = Applicant()
    drafting.save_station(name="North", **applicant.step)
    drafting.attach_document(kind="authority", file=pdf(), **applicant.step)
    tasks = pages_as(applicant.user).get(applicant.application.get_absolute_url()).context["tasks"]
    assert [task.status for task in tasks] == [
        "Incomplete",
        "Completed",
        "Not started",
        "Not started",
        "Incomplete",
    ]


def test_a_form_whose_term_has_ended_says_so_with_the_clause(registrar, clock):
    applicant = Applicant().fill().send().returned(registrar)
    clock.move_to(kyiv("2027-01-19"))
    response = pages_as(applicant.user).get(reverse("application-signer", args=[applicant.application.pk]))
    assert response.status_code == 409
    assert "ended on 2027-01-18 24:00 Kyiv time. (clause 2.3)" in response.text


def test_a_draft_is_tidied_and_withdrawn_in_the_pages():
    applicant = Applicant().fill("D-1").attach()
    user, id, draft = applicant.user, applicant.application.pk, applicant.application.draft
    assert "West" in submit(user, "application-station", id, draft.stations[0].id, name="West")
    assert "No unit is declared yet." in submit(user, "application-unit-remove", id, "D-1")
    for route, part in (("station", draft.stations[0]), ("document", draft.documents[0])):
        response = pages_as(user).post(
            reverse(f"application-{route}-remove", args=[id, part.id]), follow=True
        )
        assert f"The {route} is taken out." in response.text
    assert "Start a new application" in submit(user, "application-withdraw", id)
    assert "Application № 2" in submit(user, "application-start")


def test_a_change_goes_through_the_pages_and_the_registrar_sees_the_old_figure(alpha, registrar):
    assert "2027-01-13 24:00" in submit(alpha.admin, "application-start", changed_date="2027-01-08")
    id = alpha.applications.get().pk
    submit(alpha.admin, "application-unit", id, "A1", **FIGURES | {"name": "A1", "pmax_mw": 170})
    submit(alpha.admin, "application-documents", id, kind="declaration", file=pdf())
    submit(alpha.admin, "application-submit", id)
    assert "was 200" in pages_as(registrar).get(reverse("application-version", args=[id, 1])).text
    assert "was 200" in submit(registrar, "application-confirm", id)
    submit(registrar, "application-approve", id)
    assert '<td class="num">170</td>' in pages_as().get("/register/").text


def test_a_suspended_company_is_told_why(alpha, registrar, clock):
    submit(registrar, "provider-suspend", alpha.pk, reason="The licence is suspended")
    assert "Reason: The licence is suspended" in pages_as(make_user(Role.VIEWER, alpha)).get("/company/").text
    clock.shift(60)
    assert "Reason:" not in submit(registrar, "provider-reinstate", alpha.pk, reason="It is back")
    assert "Reason: Wound up" in submit(registrar, "provider-remove", alpha.pk, reason="Wound up")


def test_requests_are_sent_answered_and_withdrawn_in_the_pages(alpha, beta, registrar):
    submit(registrar, "inquiry-add", providers=[alpha.pk, beta.pk], subject="Rates", question="K_b?")
    own, other = (Inquiry.objects.get(provider=provider) for provider in (alpha, beta))
    assert pages_as(alpha.admin).get(other.get_absolute_url()).status_code == 404
    assert pages_as(registrar).post(own.get_absolute_url(), {"answer": "For them"}).status_code == 403
    assert "rates.pdf" in submit(alpha.admin, "inquiry", own.pk, answer="350", documents=[pdf("rates.pdf")])
    assert "Withdrawn" in submit(registrar, "inquiry-withdraw", other.pk)


def test_a_trader_pauses_and_keeps_gas_contracts_in_the_pages(alpha):
    trader = make_user(Role.TRADER, alpha)
    submit(trader, "pause-start", reason="Repairs")
    assert paused_provider_ids(MONDAY) == {alpha.pk}
    assert "No pause is running." in submit(trader, "pause-end")
    days = {"first_date": "2027-01-01", "last_date": "2027-12-31"}
    assert "9,000 m³" in submit(
        trader, "gas-contract-add", unit=alpha.unit.pk, number="G-1", volume_m3=9000, **days
    )
    assert "There are no gas contracts." in submit(
        trader, "gas-contract-remove", alpha.unit.gas_contracts.get().pk
    )


def test_staff_keep_cross_sections_and_documents_in_the_pages(alpha, beta, officer, registrar, auditor):
    submit(officer, "cross-section-add", name="North", units=[alpha.unit.pk])
    id = CrossSection.objects.get().pk
    assert "B1" in submit(registrar, "cross-section", id, name="North", units=[beta.unit.pk])
    assert pages_as(auditor).get(reverse("cross-section", args=[id])).status_code == 403
    assert "There are no cross-sections yet." in submit(officer, "cross-section-delete", id)
    assert "Terms of 2027" in submit(
        registrar, "publication-add", kind="contract", title="Terms of 2027", file=pdf()
    )
    assert "No longer in force" in submit(registrar, "publication-withdraw", Publication.objects.get().pk)


def test_no_page_or_list_asks_the_database_more_as_its_rows_grow(alpha, registrar):
    waiting = Applicant().fill(is_block=True).send()

    def add_rows(serial):
        provider = make_provider(f"Company {serial}")
        make_unit(provider, f"C{serial}")
        unit = make_unit(alpha, f"A-{serial}")
        gas = {"number": "G", "first_date": date(2027, 1, 1), "last_date": date(2027, 2, 1), "volume_m3": 1}
        add_gas_contract(unit=unit, actor=alpha.admin, document=pdf(), now=MONDAY, **gas)
        save_cross_section(actor=registrar, name=f"S{serial}", units=Unit.objects.all(), now=MONDAY)
        request_information(
            providers=[alpha, provider], actor=registrar, subject="S", question="Q", now=MONDAY
        )
        for _ in range(2):
            publish_document(actor=registrar, kind="contract", title="T", file=pdf(), now=MONDAY)
        withdraw_application(**Applicant(alpha.admin).step)
        Applicant().fill().send()
        drafting.save_unit(unit=waiting.unit(f"W{serial}", is_block=True), **waiting.returned(registrar).step)
        waiting.send()

    case = waiting.application.get_absolute_url()
    staff_pages = ["/register/", "/providers/", "/applications/", "/cross-sections/", "/cross-sections/new/"]
    lists = ["register/", "register.csv", "register/documents/", "providers/", "applications/", "inquiries/"]
    lists += ["cross-sections/", "gas-contracts/", f"providers/{alpha.pk}/declarations/", case[1:]]
    visits = [
        (pages_as(registrar), [*staff_pages, "/providers/inquiries/", alpha.get_absolute_url(), case]),
        (pages_as(alpha.admin), ["/company/"]),
        (api_as(registrar), [f"/api/v1/{path}" for path in lists]),
    ]

    def queries():
        counts = {}
        for client, urls in visits:
            for url in urls:
                with CaptureQueriesContext(connection) as captured:
                    assert client.get(url).status_code == 200
                counts[url] = len(captured)
        return counts

    add_rows(1)
    few = queries()
    for serial in (2, 3, 4):
        add_rows(serial)
    assert queries() == few
