"""Text pasted from Word, or already stored with control characters, breaks no format that holds it."""

import io
import re
from email import message_from_bytes, policy

import pytest
from django.core import mail
from django.core.mail.backends import locmem
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st
from icalendar import Calendar
from lxml import etree
from pypdf import PdfReader

from auctions.details.services import cancel
from auctions.rules.entsoe import Header, Party, acknowledgement
from core.deadlines.feed import write_feed
from core.installation.models import OperatorProfile
from core.notices.outbox import send_pending
from core.rules.printable import printable
from core.rules.refusals import BadInput
from tests.entsoe.bid_documents import texts
from tests.support.auctions import announced
from tests.support.cast import MONDAY, pages_as

PASTED = "First\x0bsecond 1\x012\x1b\x7f\x9f\uffff"
ON_ONE_LINE = "First second 1\ufffd2" + 4 * "\ufffd"
CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\uffff]")


@pytest.fixture
def auction(clock, officer, alpha):
    auction = announced(officer, title=PASTED, justification=PASTED)
    OperatorProfile.objects.update(name=PASTED)
    return auction


@given(st.text(st.characters(codec=None)))
def test_any_text_fits_xml_once_it_is_printable(text):
    element = etree.Element("a")
    element.text = printable(text)
    assert len(element.text) == len(text)


def test_ordinary_text_is_left_alone():
    text = "Ґанок\tТЕС-5 — 2\u00a0500,00 грн\r\nм’яко 🙂"
    assert printable(text) == text


def test_the_atom_feed_lives_through_a_cancellations_reason(auction, officer):
    cancel(auction=auction, reason=PASTED, actor=officer, now=MONDAY)
    feed = pages_as().get(reverse("auction-feed")).content
    assert ON_ONE_LINE.replace(" ", "\n", 1) in texts(feed, "entry/summary")
    assert [title.endswith(ON_ONE_LINE) for title in texts(feed, "entry/title")] == [True, True]
    assert texts(feed, "author/name") == [ON_ONE_LINE]


def test_the_calendar_feed(auction, officer):
    feed = write_feed(officer, now=MONDAY)
    assert not CONTROLS.search(feed.decode())
    # Read as text, since the library forgives what it has itself written wrongly.
    assert b"\r\nREFRESH-INTERVAL;VALUE=DURATION:PT1H\r\n" in feed
    assert re.search(rb"\r\nTRIGGER;VALUE=DATE-TIME:[0-9]{8}T[0-9]{6}Z\r\n", feed)
    assert any(event["summary"].endswith(ON_ONE_LINE) for event in Calendar.from_ical(feed).walk("VEVENT"))


def test_a_pdf_has_sound_metadata_and_no_missing_glyph(auction):
    pdf = PdfReader(io.BytesIO(pages_as().get(f"/api/v1/auctions/{auction.pk}/announcement.pdf").getvalue()))
    etree.fromstring(pdf.xmp_metadata.stream.get_data())
    text = " ".join(" ".join(page.extract_text() for page in pdf.pages).split())
    assert ON_ONE_LINE in text
    assert not CONTROLS.search(text)


def test_mail(auction, officer, settings, monkeypatch):
    cancel(auction=auction, reason=PASTED, actor=officer, now=MONDAY)
    settings.SMTP = {"host": "127.0.0.1"}
    monkeypatch.setattr("core.notices.outbox.smtp", locmem)
    send_pending(now=MONDAY)
    letters = [message_from_bytes(each.message().as_bytes(), policy=policy.default) for each in mail.outbox]
    assert len(letters) >= 2
    for letter in letters:
        assert letter["Subject"].endswith("\ufffd")
        assert ON_ONE_LINE in " ".join(letter.get_content().split())
        assert not CONTROLS.search(letter["Subject"] + letter.get_content())


def test_an_entsoe_acknowledgement():
    answer = acknowledgement(
        Header(), sender=Party("1\x012"), created_at=MONDAY, refusal=BadInput("x", PASTED)
    )
    assert texts(answer, "Reason/text") == [ON_ONE_LINE.replace(" ", "\n", 1)]
    assert texts(answer, "sender_MarketParticipant.mRID") == ["1\ufffd2"]
