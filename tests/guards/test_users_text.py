"""In a world where every name, title and reason is hostile, all of it stays text."""

import csv
import io
import re
import zipfile
from email import message_from_bytes, policy

import openpyxl
import pytest
from django.core import mail
from django.core.mail.backends import locmem
from django.urls import reverse
from icalendar import Calendar
from lxml import etree, html
from pypdf import PdfReader

from auctions.appeals.models import Appeal
from core.files.models import StoredFile
from core.notices.models import Mail
from core.notices.outbox import send_pending
from tests.guards.crawl import addresses, readable_routes
from tests.guards.market import NOW
from tests.guards.visitors import is_broken
from tests.guards.words import MARKUP

pytestmark = pytest.mark.django_db

STAGES = ("draft", "open", "cancelled", "published", "final", "paper_opening", "paper_published")


@pytest.fixture(scope="module")
def answers(world):
    """Each side's every successful GET."""
    found, auctions = {}, [world.auctions[stage] for stage in STAGES]
    for person in ("company_admin", "administrator"):
        for address in addresses(world, readable_routes(person), auctions):
            found[person, address] = world.visitors.ask(person, "GET", address)
    for appeal in Appeal.objects.all():
        for person in ("company_admin", "administrator"):
            found[person, appeal.get_absolute_url()] = world.visitors.ask(
                person, "GET", appeal.get_absolute_url()
            )
    for file in StoredFile.objects.all():
        found["auditor", file.get_absolute_url()] = world.visitors.ask(
            "auditor", "GET", file.get_absolute_url()
        )
    assert [place for place, answer in found.items() if is_broken(answer)] == []
    return {place: answer for place, answer in found.items() if answer.status_code == 200}


def bodies(answers, content_type):
    found = {
        place: answer.body for place, answer in answers.items() if content_type in answer["Content-Type"]
    }
    assert found
    return found


def is_injected(tree):
    return bool(tree.xpath("//*[local-name()='zz' or @zz]"))


def test_pages_show_markup_as_it_was_typed(answers):
    pages = {place: html.fromstring(body.decode()) for place, body in bodies(answers, "text/html").items()}
    assert [place for place, page in pages.items() if is_injected(page)] == []
    assert [place for place, page in pages.items() if "&lt;zz" in "".join(page.xpath("//text()"))] == []
    assert sum(f"{MARKUP}&amp;" in page.text_content() for page in pages.values()) > len(pages) / 2


def filled_pdf_templates(answers):
    pdfs = bodies(answers, "application/pdf").items()
    return {place: body[5:].partition(b"\0")[0].decode() for place, body in pdfs if b"<html" in body}


def test_every_pdf_holds_markup_as_it_was_typed(answers):
    for place, filled in filled_pdf_templates(answers).items():
        document = html.fromstring(filled)
        assert (is_injected(document), f"{MARKUP}&amp;" in document.text_content()) == (False, True), place
        assert "=1+1" not in "".join(document.xpath("//style/text()")), place


def test_a_laid_out_pdf_prints_markup_as_it_was_typed(world, answers, pdf_maker):
    filled = filled_pdf_templates(answers)[
        "administrator", reverse("appeal-pdf", args=[world.ids["appeals"]])
    ]
    [page, *_more] = PdfReader(io.BytesIO(pdf_maker(string=filled).write_pdf())).pages
    assert "<zzzz=1>&amp;" in "".join(page.extract_text().split())


def test_feeds_and_xml_keep_their_structure(answers):
    for place, body in (bodies(answers, "application/xml") | bodies(answers, "atom")).items():
        assert not is_injected(etree.fromstring(body)), place
    for body in bodies(answers, "atom").values():
        marked = etree.fromstring(body).xpath("//*[@type='html']/text()")
        assert not any(is_injected(html.fromstring(text)) for text in marked)
        assert MARKUP in "".join(etree.fromstring(body).itertext())
    for body in bodies(answers, "text/calendar").values():
        events = Calendar.from_ical(body).walk()
        assert any(MARKUP in event.get("summary", "") for event in events)
        assert not any("zz" in event or event.errors for event in events)


def test_spreadsheets_hold_no_formula(answers):
    books = list(bodies(answers, "spreadsheetml").values())
    for body in bodies(answers, "application/zip").values():
        archive = zipfile.ZipFile(io.BytesIO(body))
        books += [archive.read(name) for name in archive.namelist() if name.endswith(".xlsx")]
    sheets = [sheet for book in books for sheet in openpyxl.load_workbook(io.BytesIO(book))]
    cells = [cell for sheet in sheets for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if "=1+1" in str(cell.value)} == {"s"}
    assert not any(cell.data_type == "f" for cell in cells)


def test_no_csv_cell_starts_a_formula(answers):
    tables = bodies(answers, "text/csv").values()
    rows = [list(csv.reader(io.StringIO(body.decode("utf-8-sig"), newline=""))) for body in tables]
    assert all(len(set(map(len, table))) == 1 for table in rows)
    cells = [cell for table in rows for row in table for cell in row if "=1+1" in cell]
    assert cells
    assert [cell for cell in cells if cell.lstrip().startswith("=")] == []


def test_file_names_are_plain_and_uploads_are_never_pages(answers):
    names = []
    for (_person, address), answer in answers.items():
        assert "Zz" not in answer.headers
        if disposition := answer.get("Content-Disposition"):
            names.append(
                message_from_bytes(f"Content-Disposition: {disposition}".encode()).get_filename() or ""
            )
        if address.startswith("/files/"):
            assert (disposition.split(";")[0], answer["X-Content-Type-Options"]) == ("attachment", "nosniff")
    for body in bodies(answers, "application/zip").values():
        names += [part for name in zipfile.ZipFile(io.BytesIO(body)).namelist() for part in name.split("/")]
    assert any("1+1" in name for name in names)
    assert [name for name in names if re.search(r'[\x00-\x1f/\\:<>"]|^\.', name)] == []


def test_mail_is_plain_text_with_no_header_of_a_users_making(world, settings, monkeypatch):
    settings.SMTP = {"host": "127.0.0.1"}
    monkeypatch.setattr("core.notices.outbox.smtp", locmem)
    while Mail.objects.filter(attempts=0).exists():
        send_pending(now=NOW)
    letters = [
        message_from_bytes(letter.message().as_bytes(), policy=policy.default) for letter in mail.outbox
    ]
    assert len(letters) == Mail.objects.count()
    assert {(letter.get_content_type(), "Zz" in letter) for letter in letters} == {("text/plain", False)}
    assert any(MARKUP in letter["Subject"] and f"{MARKUP}&amp;" in letter.get_content() for letter in letters)
