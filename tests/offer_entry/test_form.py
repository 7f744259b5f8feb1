"""The offer form, its preview and its confirmation, as the server sees them."""

import re
from datetime import timedelta

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from auctions.details.services import amend
from auctions.offers.models import OfferVersion
from auctions.rules.steps import HourNeed, Step
from core.accounts.roles import Role
from core.audit.models import AuditEntry
from tests.offer_entry.offering import CLOCK_CHANGES, PlainForm, in_force, need_over
from tests.support.auctions import DAY, announced, finalise, offer
from tests.support.cast import MONDAY, declare, make_unit, make_user, pages_as

pytestmark = pytest.mark.usefixtures("clock")

HEAD = "Unit\tDate\tHour\tPrice\tVolume\n"


@pytest.fixture
def auction(officer):
    return announced(officer, need=need_over(DAY))


def test_a_refused_offer_lists_every_fault_keeps_the_typing_and_leaves_the_earlier_version(auction, alpha):
    offer(auction, alpha, (1, 250000, 60))
    form = PlainForm(alpha.admin, auction)
    typed = {1: ["2,500", "60"], 2: ["2500", "201"], 3: ["2500", "201"], 5: ["2500", ""], 6: ["2500", "1,5"]}
    assert form.press("preview", typed) == 400
    for fault in [
        "A1, 2027-01-15, hour 1: “2,500” may mean 2500 or a fraction.",
        "A1, 2027-01-15, hours 2–3: The steps add up to 201 MW, above the declared Pmax of 200 MW. (clause 4.3)",
        "A1, 2027-01-15, hour 5: The step has a price but no volume. (clause 4.2)",
        "A1, 2027-01-15, hour 6: “1,5” is not a whole number. (clause 4.2)",
    ]:
        assert fault in form.text
    assert {hour: form.fields[f"hour-{hour}"][:2] for hour in typed} == typed
    assert in_force(auction) == {"A1": [Step(DAY, 1, 250000, 60)]}


def test_the_preview_shows_the_difference_and_a_tenfold_price_and_binds_nothing(auction, alpha):
    offer(auction, alpha, (1, 250000, 60), (2, 250000, 60), (3, 250000, 60))
    form = PlainForm(alpha.admin, auction)
    assert form.press("preview", {2: ["25000", "60"], 3: ["", ""]}) == 200
    assert "Hours that change: 2" in form.text
    assert "01:00–02:0060 MW at 2,500.0060 MW at 25,000.00" in form.text
    assert (
        "hour 2: The price 25,000.00 is many times the usual one. The version in force is at about 2,500.00."
        in form.text
    )
    assert OfferVersion.objects.count() == 1
    assert AuditEntry.objects.filter(event="offer.read", actor=alpha.admin).count() == 2


def test_earlier_awards_give_the_usual_price_and_count_against_pmax(clock, officer, alpha):
    earlier = announced(officer)
    offer(earlier, alpha, (1, 250000, 100))
    finalise(earlier, officer)
    clock.move_to(earlier.appeal_due_at)
    form = PlainForm(alpha.admin, announced(officer, now=earlier.appeal_due_at))
    form.press("preview", {1: ["250", "101"]})
    assert "other auctions leave 100 MW of the Pmax of 200 MW." in form.text
    form.press("preview", {1: ["250", "100"]})
    assert (
        "The price 250.00 is a small part of the usual one. The unit's recent awards were at about 2,500.00."
        in form.text
    )


def test_only_what_was_previewed_can_be_sent(auction, alpha):
    form = PlainForm(alpha.admin, auction)
    assert form.press("send", {1: ["2500", "60"]}) == 409
    assert form.press("send", workbook=form.fields["workbook"][0].replace("2500", "2600")) == 409
    offer(auction, alpha, (1, 270000, 60))
    assert form.press("send") == 409
    assert "changed after you began, to version 1" in form.text
    assert in_force(auction) == {"A1": [Step(DAY, 1, 270000, 60)]}

    clicked = form.fields | {"action": "send", "send": "A1"}
    assert [form.client.post(form.url, clicked).status_code for _twice in range(2)] == [302, 302]
    assert in_force(auction) == {"A1": [Step(DAY, 1, 260000, 60)]}
    assert OfferVersion.objects.count() == 2


def test_a_gate_that_closes_during_the_preview_refuses_and_keeps_the_typing(clock, auction, alpha):
    form = PlainForm(alpha.admin, auction)
    form.press("preview", {1: ["2500", "60"]})
    clock.move_to(auction.gate_closes_at)
    assert form.press("send") == 409
    assert "The gate closed on 2027-01-11 12:00 Kyiv time" in form.text
    assert (form.fields["hour-1"][:2], in_force(auction)) == (["2500", "60"], {})


def test_an_offer_can_be_previewed_before_the_gate_opens_and_sent_once_it_has(clock, officer, alpha):
    auction = announced(officer, gate_opens_at=MONDAY + timedelta(hours=1))
    form = PlainForm(alpha.admin, auction)
    assert [form.press("preview", {1: ["2500", "60"]}), form.press("send")] == [200, 409]
    clock.move_to(auction.gate_opens_at)
    assert [form.press("preview"), form.press("send")] == [200, 302]


def test_an_hour_that_an_amendment_takes_out_is_named_and_can_be_cleared(auction, officer, alpha):
    form = PlainForm(alpha.admin, auction)
    form.press("preview", {1: ["2500", "60"], 2: ["2500", "60"]})
    amend(
        auction=auction,
        details={"need": [HourNeed(DAY, 1, 9)]},
        reason="Less",
        actor=officer,
        clock=lambda: MONDAY,
    )
    assert form.press("send") == 400
    assert "hour 2: The auction doesn't buy for this hour." in form.text
    assert [form.press("preview", {2: ["", ""]}), form.press("send")] == [200, 302]


@pytest.mark.parametrize(("day", "length"), CLOCK_CHANGES)
def test_the_template_reads_back_unchanged_in_either_language(officer, alpha, day, length):
    second = make_unit(alpha, "A2")
    auction = announced(officer, need=need_over(day))
    steps = [
        Step(day, hour, 123456 + 1001 * step, hour % 9 + 1) for hour in (4, length) for step in range(10)
    ]
    offer(auction, alpha, *steps, unit=second, fuel="mazut")
    for language in ("en", "uk"):
        form = PlainForm(alpha.admin, auction)
        assert sum(name.startswith("hour-") for name in form.fields) == length
        template = form.client.get(
            reverse("offer-template", args=[auction.pk]), HTTP_ACCEPT_LANGUAGE=language
        )
        form.press("show", unit="A2")
        form.press("clear")
        assert form.press("preview", file=SimpleUploadedFile("offer.xlsx", template.getvalue())) == 200
        assert "The same as version 1" in form.text
        assert "A1: The table has no steps for this unit" in form.text


def test_an_unreadable_or_stray_table_changes_nothing_and_is_kept(auction, alpha):
    form = PlainForm(alpha.admin, auction)
    for row, cause in [
        ("A1\t15.01.2027\t2\t2,500\t5", "row 2, column D"),
        ("A1\t16.01.2027\t2\t2500\t5", "doesn't buy"),
    ]:
        assert form.press("preview", {1: ["2500", "60"]}, pasted=HEAD + row) == 400
        assert cause in form.text
        assert (form.fields["hour-1"][0], form.fields["pasted"][0].strip()) == ("2500", HEAD + row)


def test_the_readers_notes_reach_the_preview(auction, alpha):
    form = PlainForm(alpha.admin, auction)
    form.press("read", pasted="Дата\tГодина\tЦіна\tОбсяг\tКоментар\n15.01.2027\t1\t2 500,00\t60\tтерміново")
    form.press("preview")
    assert "Коментар" in form.text.partition("Notes")[2]


def test_a_file_too_large_for_memory_is_refused_and_the_typing_kept(auction, alpha, settings):
    settings.FILE_UPLOAD_MAX_MEMORY_SIZE, settings.FILE_UPLOAD_TEMP_DIR = 20_000, "/no/such/folder"
    form = PlainForm(alpha.admin, auction)
    assert form.press("preview", {1: ["2500", "60"]}, file=SimpleUploadedFile("a.csv", b"1" * 30_000)) == 413
    assert form.fields["hour-1"][0] == "2500"


def test_an_emptied_unit_keeps_its_offer_and_the_preview_says_so(auction, alpha):
    offer(auction, alpha, (1, 250000, 60), unit=make_unit(alpha, "A2"))
    form = PlainForm(alpha.admin, auction)
    form.press("show", {1: ["2400", "5"]}, unit="A2")
    form.press("clear")
    form.press("preview")
    assert "A2: Nothing is typed for this unit, so version 1 stays in force." in form.text
    form.press("send")
    assert in_force(auction) == {"A1": [Step(DAY, 1, 240000, 5)], "A2": [Step(DAY, 1, 250000, 60)]}


def test_an_offer_in_force_can_be_copied_but_not_a_replaced_one_or_a_rivals(auction, officer, alpha, beta):
    replaced, standing = (offer(auction, alpha, (24, price, 60)) for price in (240000, 250000))
    later = announced(officer, need=need_over(CLOCK_CHANGES[0][0]))
    form = PlainForm(alpha.admin, later)
    for version in (replaced, offer(auction, beta, (1, 100, 1))):
        assert form.press("copy", earlier=version.pk) == 400
    form.press("copy", earlier=standing.pk)
    assert form.fields["hour-23"][:2] == ["2500.00", "60"]


def test_a_unit_with_two_design_fuels_has_to_choose(auction, alpha):
    declare(alpha.unit, design_fuel="gas_mazut", effective_at=MONDAY)
    form = PlainForm(alpha.admin, auction)
    assert form.press("preview", {1: ["2500", "60"]}) == 400
    assert "Choose the fuel that the unit will burn. (clause 1.5)" in form.text
    form.press("preview", **{"fuel-A1": "mazut"})
    assert "FuelMazut" in form.text


def test_a_unit_that_cannot_offer_is_told_why(auction, alpha):
    declare(alpha.unit, design_fuel="coal", effective_at=MONDAY)
    for name, status in [("offer-list", 200), ("offer-edit", 403)]:
        answer = pages_as(alpha.admin).get(reverse(name, args=[auction.pk]))
        assert (answer.status_code, "coal stock critically low" in answer.text) == (status, True)


@pytest.mark.parametrize(
    "workbook",
    ["", "[]", '{"A1": 1}', '{"A1": {"fuel": "gas", "serial": 0, "cells": {"2027-01-15 25": []}}}',
     '{"A1": {"fuel": "gas", "serial": 0, "cells": {"2027-01-15 1": [1]}}}'],
)  # fmt: skip
def test_a_damaged_form_gets_a_message(auction, alpha, workbook):
    form = PlainForm(alpha.admin, auction)
    assert form.press("send", workbook=workbook) == 400
    assert "came back damaged" in form.text


def test_only_a_form_from_our_own_page_is_handed_back_after_a_lapse(auction, alpha):
    form = PlainForm(alpha.admin, auction)
    form.press("preview", {1: ["2512.34", "60"]})
    client = Client(enforce_csrf_checks=True)
    client.force_login(alpha.admin)
    for origin, is_kept in [("http://testserver", True), ("https://elsewhere.example", False)]:
        answer = client.post(form.url, form.fields | {"action": "send"}, HTTP_ORIGIN=origin)
        assert (answer.status_code, "2512.34" in answer.text) == (403, is_kept)
    assert in_force(auction) == {}


def test_a_viewer_reads_the_offer_but_cannot_change_it_and_a_rival_sees_nothing(auction, alpha, beta):
    offer(auction, alpha, (1, 251234, 60))
    viewer, rival = pages_as(make_user(Role.VIEWER, alpha)), pages_as(beta.admin)
    page, receipt = (
        reverse("offer", args=[auction.pk, "A1"]),
        reverse("receipt-json", args=[auction.pk, "A1", 1]),
    )
    assert "2,512.34" in viewer.get(page).text
    assert viewer.get(reverse("offer-edit", args=[auction.pk])).status_code == 403
    assert [rival.get(url).status_code for url in (page, receipt)] == [404, 404]
    assert rival.post(reverse("offer-withdraw", args=[auction.pk, "A1"])).status_code == 403


def test_no_pages_queries_grow_with_its_rows(officer, alpha):
    def queries(auction):
        with CaptureQueriesContext(connection) as made:
            form = PlainForm(alpha.admin, auction)
            assert form.press("preview") == 200
            form.client.get(reverse("offer", args=[auction.pk, "A1"]))
        return len(made)

    def list_queries(auction):
        client = pages_as(alpha.admin)
        with CaptureQueriesContext(connection) as made:
            client.get(reverse("offer-list", args=[auction.pk]))
        return len(made)

    small = announced(officer)
    large = announced(officer, need=need_over(DAY, DAY + timedelta(days=9)))
    offer(small, alpha, (1, 250000, 60))
    for version in range(5):
        offer(large, alpha, *((day, hour, 250000 + hour + version, 60) for day, hour, _need in large.need))
    assert queries(large) == queries(small)
    few = list_queries(small)
    for code in ("A2", "A3", "A4"):
        offer(large, alpha, (1, 250000, 60), unit=make_unit(alpha, code))
    assert list_queries(large) == few


def test_a_price_on_its_way_to_being_sent_rests_nowhere_on_the_server(auction, alpha, settings, caplog):
    form = PlainForm(alpha.admin, auction)
    upload = SimpleUploadedFile("offer.csv", f"{HEAD}A1\t2027-01-15\t1\t98765.43\t60".encode())
    assert [form.press("read", file=upload), form.press("preview"), form.press("send")] == [200, 200, 302]
    rows = [list(model.objects.values_list()) for model in apps.get_models()]
    traces = repr([rows, dict(form.client.session), form.client.cookies, caplog.text]).encode()
    traces += b"".join(file.read_bytes() for file in settings.DATA_DIR.rglob("*") if file.is_file())
    assert re.search(rb"98.?765[.,]?43", traces) is None
    assert in_force(auction) == {"A1": [Step(DAY, 1, 9876543, 60)]}


def test_a_paper_auction_takes_no_offer_here(officer, alpha):
    auction = announced(officer, venue="paper", place="The hall", offer_address="The desk")
    answer = PlainForm(alpha.admin, auction).answer
    assert (answer.status_code, "handed in on paper" in answer.text) == (409, True)
