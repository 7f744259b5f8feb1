"""The application and the declaration are made from what the candidate typed, and must still fit it when sent."""

import io
import zipfile
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.template.loader import render_to_string
from pypdf import PdfReader

from providers.applications import drafting
from providers.applications.papers import issue_paper
from providers.applications.selectors import doubts
from providers.applications.services import submit_application
from tests.providers.steps import PDF, Applicant, faults_of, joined, refusal_of, switch
from tests.support.cast import api_as, pages_as
from tests.support.pdfs import sound

pytestmark = pytest.mark.usefixtures("clock", "operator")


@pytest.fixture
def unlaid(monkeypatch):
    """The templates are filled, but not laid out."""
    monkeypatch.setattr(
        "providers.applications.papers.render_pdf",
        lambda *arguments: PDF + render_to_string(*arguments).encode(),
    )


def pdf_text(content):
    return " ".join(
        word for page in PdfReader(io.BytesIO(sound(content))).pages for word in page.extract_text().split()
    )


def download(applicant, kind="declaration"):
    paper = issue_paper(kind=kind, **applicant.step)
    with paper.content.open("rb") as file:
        return paper.name, file.read()


def attach(applicant, name, content):
    return drafting.attach_document(
        kind="declaration", file=SimpleUploadedFile(name, content), **applicant.step
    )


def lower_pmax(applicant):
    drafting.save_unit(unit=applicant.unit("D1", pmax_mw=150), replacing="D1", **applicant.step)


def in_container(name, content):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as container:
        container.writestr(name, content)
    return "signed.asice", packed.getvalue()


def test_the_papers_say_what_was_typed():
    applicant = Applicant().fill("D1", {"bank_name": "Example Bank"}, needs_statement=True)
    drafting.save_signer(
        signer=replace(applicant.application.draft.signer, authority="Статуту"), **applicant.step
    )
    company, address = applicant.application.draft.company, f"applications/{applicant.application.pk}/papers"
    application = pdf_text(pages_as(applicant.user).get(f"/{address}/application.pdf").getvalue())
    for fact in (
        "Example Grid Operator",
        "Реєстру ПДП РЗ",
        company.edrpou,
        company.iban,
        "Example Bank",
        "підставі Статуту",
    ):
        assert fact in application
    answer = api_as(applicant.user).get(f"/api/v1/{address}/declaration.pdf")
    declaration = pdf_text(answer.getvalue())
    code = answer.filename.removeprefix("declaration-").removesuffix(".pdf")
    for fact in ("North", "200 МВт", "50 МВт", "висновок керівника", "The Head", f"Код даних {code}"):
        assert fact in declaration


def test_a_paper_waits_for_its_data_and_a_brp_has_no_declaration(administrator, unlaid):
    assert [fault.code for fault in refusal_of(issue_paper, kind="declaration", **Applicant().step).faults] == [
        "no_company", "no_unit", "no_signer"
    ]  # fmt: skip
    switch(administrator, "balancing")
    party = Applicant(roles=["brp"]).name_itself()
    text = download(party, "application")[1].decode()
    assert ("СВБ" in text, "ПДП РЗ" in text, "Декларація" in text) == (True, False, False)
    address = f"/applications/{party.application.pk}/papers/declaration.pdf"
    assert pages_as(party.user).get(address).status_code == 404


@pytest.mark.parametrize(
    "sign",
    [
        lambda name, content: ("renamed.pdf", content + b"an appended signature"),
        lambda name, content: (f"{name}.p7s", b"a detached signature"),
        in_container,
    ],
    ids=["inside the PDF", "detached", "container"],
)
def test_a_signed_paper_that_no_longer_fits_stops_the_sending(unlaid, sign):
    applicant = Applicant().fill("D1")
    old = attach(applicant, *sign(*download(applicant)))
    lower_pmax(applicant.attach())
    assert faults_of(submit_application, **applicant.step) == [("documents", "outdated_document")]
    drafting.remove_document(document_id=old.id, **applicant.step)
    attach(applicant, *sign(*download(applicant)))
    assert applicant.send().application.stage == "submitted"


def test_an_old_paper_is_known_even_after_a_new_one_was_downloaded(unlaid):
    applicant = Applicant().fill("D1")
    _name, old = download(applicant)
    lower_pmax(applicant)
    new_name, _new = download(applicant)
    attach(applicant, new_name, old)
    assert faults_of(submit_application, **applicant.attach().step) == [("documents", "outdated_document")]


def test_a_change_of_what_a_paper_doesnt_say_leaves_it_good(unlaid):
    applicant = Applicant().fill("D1")
    attach(applicant, *download(applicant))
    drafting.save_company(
        company=replace(applicant.application.draft.company, address="Elsewhere"), **applicant.step
    )
    assert applicant.send().application.stage == "submitted"


def test_a_scan_that_may_be_out_of_date_is_sent_with_a_warning_to_both_sides(unlaid, registrar):
    applicant = Applicant().fill("D1")
    download(applicant)
    lower_pmax(applicant)
    attach(applicant, "scan.pdf", PDF)
    address = applicant.application.get_absolute_url()
    assert "may be out of date" in pages_as(applicant.user).get(f"{address}submit/").text
    applicant.send()
    assert "may be out of date" in pages_as(registrar).get(address).text


def test_ones_own_form_raises_no_doubt_even_after_ours_served_an_earlier_application(unlaid, registrar):
    first = Applicant().fill("D1")
    download(first)
    change = Applicant(first.send().approved(registrar).user)
    lower_pmax(change)
    assert doubts(change.attach().application, change.application.draft) == []


def test_a_declaration_in_a_change_names_the_units_that_it_retires(unlaid, registrar):
    change = Applicant(joined(registrar, "D1").admin)
    drafting.remove_unit(code="D1", **change.step)
    assert "виключаються одиниці: D1." in download(change)[1].decode()
