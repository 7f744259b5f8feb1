"""The issued PDFs, read back as text."""

from datetime import date
from io import BytesIO

import pytest
from django.db import connection
from pypdf import PdfReader

from auctions.details.services import amend
from auctions.documents import issuing
from auctions.paper import opening
from auctions.rules.steps import HourNeed
from core.deadlines.sweep import sweep
from core.jobs.runner import run_pending
from core.rules.trading_time import trading_hours
from tests.appeals.cases import AFTERNOON, filed, give_gas, published, scan, upheld
from tests.paper.cases import NOON, confirmed, entered, finished, handed_in, on_paper
from tests.support.auctions import announced, close, drafted, offer, publish
from tests.support.cast import MONDAY, api_as, kyiv, pages_as
from tests.support.pdfs import sound


def read(response):
    """Its text on one line, once every page has proved to be A4 and numbered."""
    assert response["Content-Type"] == "application/pdf"
    pages = PdfReader(BytesIO(sound(response.getvalue()))).pages
    texts = [" ".join(page.extract_text().split()) for page in pages]
    for number, (page, text) in enumerate(zip(pages, texts, strict=True), 1):
        assert sorted(round(side) for side in page.mediabox[2:]) == [595, 842]
        assert f"Сторінка {number} з {len(pages)}" in text
    return " ".join(texts)


def lacking(text, *phrases):
    return [phrase for phrase in phrases if phrase not in text]


def test_each_version_of_the_details_has_its_own_announcement(clock, officer):
    auction = announced(officer)
    later = {"gate_closes_at": kyiv("2027-01-11 12:30")}
    amend(auction=auction, details=later, reason="Більше часу", actor=officer, clock=lambda: MONDAY)
    url = f"/auctions/{auction.pk}/announcement.pdf"
    assert not lacking(
        read(pages_as().get(url)),
        "аукціон № 2027-001",
        "Додаток 1. Потреба",
        "Більше часу",
        "11.01.2027 12:30",
        "15.01.2027 100 25",
    )
    first = read(api_as().get(f"/api/v1{url}?version=1"))
    assert ("11.01.2027 12:00" in first, "Більше часу" in first) == (True, False)
    assert pages_as().get(url + "?version=3").status_code == 404
    assert pages_as(officer).get(f"/auctions/{drafted(officer).pk}/announcement.pdf").status_code == 404


@pytest.mark.django_db(transaction=True)
def test_a_document_is_rendered_once_and_outside_any_transaction(officer, operator, monkeypatch):
    render, in_transaction = issuing.render_pdf, []
    monkeypatch.setattr(
        issuing,
        "render_pdf",
        lambda *args: in_transaction.append(connection.in_atomic_block) or render(*args),
    )
    url = f"/auctions/{announced(officer).pk}/announcement.pdf"
    first = pages_as().get(url).getvalue()
    operator.edrpou = "00000000"
    operator.save()
    assert api_as().get(f"/api/v1{url}").getvalue() == first
    assert in_transaction == [False]


def test_each_version_of_the_results_has_its_protocol_and_the_appeal_its_answer(
    clock, officer, alpha, beta, gamma
):
    auction, tuesday = published(officer, alpha, beta, gamma), kyiv("2027-01-12 11:00")
    appeal = filed(auction, beta, attachments=[scan()])
    answer = f"/appeals/{appeal.pk}/answer.pdf"
    assert pages_as(beta.admin).get(answer).status_code == 409
    upheld(appeal, officer, now=tuesday, exclude=["A1"])
    clock.move_to(tuesday)
    url = f"/auctions/{auction.pk}/results.pdf"
    assert not lacking(
        read(pages_as().get(url + "?version=1")),
        "версія 1",
        "140 000,00",
        "B1 Beta 60 40 80 000,00",
        "до 12.01.2027 24:00",
    )
    assert not lacking(
        read(api_as().get(f"/api/v1{url}")), "версія 2", "210 000,00", "A1 виключено", "до 13.01.2027 24:00"
    )
    text = read(pages_as(beta.admin).get(answer))
    assert not lacking(
        text,
        "оскарження № 2027-001/1",
        "Задоволено",
        "under repair",
        "You are right",
        "scan.pdf",
        "До 13.01.2027 24:00",
    )
    assert [api_as(user).get(f"/api/v1{answer}").status_code for user in (officer, gamma.admin, None)] == [
        200,
        404,
        401,
    ]


def test_nobody_gets_a_results_protocol_until_prices_are_public(clock, officer, alpha):
    unpublished = announced(officer, edition_code="2022-05")
    close(unpublished)
    sealed = published(officer, alpha, edition_code="2022-05")
    clock.move_to(AFTERNOON)
    codes = [
        api_as(officer).get(f"/api/v1/auctions/{a.pk}/results.pdf").json()["error"]["code"]
        for a in (unpublished, sealed)
    ]
    assert codes == ["no_results", "offers_sealed"]
    sweep(now=sealed.appeal_due_at)
    assert "60 000,00" in read(pages_as().get(f"/auctions/{sealed.pk}/results.pdf"))


@pytest.mark.parametrize(("edition", "is_public"), [("2023-01", True), ("2022-05", False)])
def test_the_opening_protocol_has_prices_only_where_the_edition_allows(
    clock, officer, administrator, alpha, beta, edition, is_public
):
    give_gas(alpha), give_gas(beta)
    auction = on_paper(officer, edition_code=edition)
    _replaced, first, second = (handed_in(auction, provider, officer) for provider in (alpha, alpha, beta))
    confirmed(entered(first, officer, (1, 1234_56, 10)), administrator)
    opening.open_envelope(envelope=second, actor=officer, now=NOON, damage="Надірваний кут")
    opening.reject_envelope(envelope=second, cause="not_dated", actor=officer, now=NOON)
    clock.move_to(NOON)
    url = f"/auctions/{auction.pk}/opening.pdf"
    assert pages_as(officer).get(url).status_code == 409
    finished(auction, officer)
    text = read(pages_as(officer).get(url))
    assert not lacking(
        text, "The Agent", "A1 #1", "A1 #2", "Цілий", "Надірваний кут", "немає дати", "opening.mp4"
    )
    assert ("1 234,56" in text, api_as().get(f"/api/v1{url}").status_code == 200) == (is_public, is_public)


def test_a_months_protocol_fits_a_few_pages_with_its_25_hour_day(clock, officer, alpha):
    hours = trading_hours(date(2027, 10, 1), date(2027, 10, 31))
    auction = announced(officer, need=[HourNeed(*hour, 100) for hour in hours])
    offer(auction, alpha, *((*hour, 2000_00, 70) for hour in hours))
    publish(auction, officer)
    url = f"/auctions/{auction.pk}/results.pdf"
    assert pages_as().get(url).status_code == 202
    run_pending()
    text = read(pages_as().get(url))
    assert not lacking(text, "52 150 52 150 104 300 000,00", "31.10.2027" + " 70" * 25, "Сторінка 1 з 5")
    assert not lacking(
        text,
        "Додаток 1. За днями",
        "Додаток 2. Акцептовано за одиницями",
        "Додаток 3. Акцептовано за розрахунковими",
        "Додаток 4. Маржинальна",
    )
