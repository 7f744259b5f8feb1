"""A form that was opened before someone else changed an offer."""

import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from auctions.offers.models import OfferVersion
from auctions.offers.services import withdraw_offer
from auctions.rules.steps import Step
from tests.offer_entry.offering import PlainForm, in_force
from tests.support.auctions import DAY, announced, offer
from tests.support.browser import assert_accessible
from tests.support.cast import MONDAY, make_unit
from tests.support.trading import preview_and_send


@pytest.fixture
def auction(officer, alpha):
    """A1, A2 and A3 each offer 60 MW at 2500 in hour 1."""
    with time_machine.travel(MONDAY):
        auction = announced(officer)
        for unit in (alpha.unit, make_unit(alpha, "A2"), make_unit(alpha, "A3")):
            offer(auction, alpha, (1, 2500_00, 60), unit=unit)
        yield auction


def prices(auction):
    return {code: own[0].price // 100 for code, own in in_force(auction).items()}


def withdraw(auction, provider, code):
    withdraw_offer(auction_id=auction.pk, unit_code=code, actor=provider.admin, clock=timezone.now)


def type_price(page, code, price):
    page.get_by_role("button", name=code).first.click()
    page.locator("#cell").focus()
    page.keyboard.press("Control+Home")
    page.keyboard.type(f"{price}\n")


def tab(page, auction):
    page = page.context.new_page()
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(reverse("offer-edit", args=[auction.pk]))
    return page


@pytest.mark.browser
@pytest.mark.parametrize("is_reloaded", [False, True])
def test_an_older_tab_sends_only_what_was_changed_in_it(browser_as, auction, alpha, is_reloaded):
    first = browser_as(alpha.admin)
    older, newer = tab(first, auction), tab(first, auction)
    type_price(older, "A1", 2400)
    type_price(newer, "A2", 2900)
    preview_and_send(newer)
    withdraw(auction, alpha, "A3")
    if is_reloaded:
        older.reload()
        expect(older.locator("#cell")).to_have_value("2400")
    preview_and_send(older)
    assert prices(auction) == {"A1": 2400, "A2": 2900}
    assert OfferVersion.objects.count() == 6


@pytest.mark.browser
def test_a_unit_changed_in_both_tabs_is_left_out_until_it_is_ticked(browser_as, auction, alpha):
    older = tab(browser_as(alpha.admin), auction)
    for code in ("A1", "A2", "A3"):
        type_price(older, code, 2400)
    offer(auction, alpha, (1, 2900_00, 60), at=timezone.now())
    withdraw(auction, alpha, "A2")
    older.reload()
    older.get_by_role("button", name="Preview the offer").click()
    expect(older.get_by_text("was taken back after you began")).to_be_visible()
    assert [older.get_by_label(f"Send A{n}").is_checked() for n in (1, 2, 3)] == [False, False, True]
    assert_accessible(older)
    older.get_by_label("Send A2").check()
    older.get_by_label("Send A3").uncheck()
    older.get_by_role("button", name="Send the offer").click()
    expect(older.get_by_text("Left out, and not sent: A1, A3.")).to_be_visible()
    assert prices(auction) == {"A1": 2900, "A2": 2400, "A3": 2500}


@pytest.mark.browser
def test_back_after_sending_opens_the_form_with_what_is_in_force(browser_as, auction, alpha):
    page = tab(browser_as(alpha.admin), auction)
    type_price(page, "A1", 2400)
    page.get_by_label("Pasted cells").fill("Date\tHour\tPrice\tVolume\n2027-01-15\t1\t2400\t60")
    page.get_by_role("button", name="Read into the form").click()
    preview_and_send(page)
    for _page in range(3):
        page.go_back()
        expect(page.locator("#cell")).to_have_value("2400.00")
        expect(page.get_by_text("Not sent yet.")).to_be_hidden()
    assert OfferVersion.objects.count() == 4


def test_without_javascript_an_older_form_catches_up_and_says_so(auction, alpha):
    form = PlainForm(alpha.admin, auction)
    withdraw(auction, alpha, "A2")
    form.press("preview", {1: ["2400", "60"]})
    assert "A2: Its offer was changed or taken back after you began. You didn't change it" in form.text
    assert form.fields["send"] == ["A1"]
    offer(auction, alpha, (1, 2900_00, 60), unit=alpha.units.get(code="A3"), at=timezone.now())
    assert form.press("send") == 302
    assert prices(auction) == {"A1": 2400, "A3": 2900}


def test_an_old_table_of_all_units_changes_only_those_that_differ_from_what_the_form_began_with(
    auction, alpha
):
    form = PlainForm(alpha.admin, auction)
    withdraw(auction, alpha, "A2")
    rows = "".join(f"\n{code};2027-01-15;1;{price};60" for code, price in [("A1", 2400), ("A2", "2 500,0")])
    assert [form.press("preview", pasted="unit;date;hour;price;volume" + rows), form.press("send")] == [
        200,
        302,
    ]
    assert prices(auction) == {"A1": 2400, "A3": 2500}


def test_sending_with_no_unit_ticked_sends_nothing(auction, alpha):
    form = PlainForm(alpha.admin, auction)
    form.press("preview", {1: ["2400", "60"]})
    assert form.press("send", send=[]) == 400
    assert "Tick at least one unit" in form.text
    assert in_force(auction)["A1"] == [Step(DAY, 1, 2500_00, 60)]


def test_an_unchanged_form_has_nothing_to_send(auction, alpha):
    form = PlainForm(alpha.admin, auction)
    form.press("preview")
    assert "nothing to send" in form.text
    assert "Send the offer" not in form.text
