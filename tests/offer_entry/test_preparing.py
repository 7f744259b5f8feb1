"""What the form shows beside an offer, its shortcuts, and its draft."""

from datetime import date, timedelta

import pytest
import time_machine
from django.urls import reverse
from playwright.sync_api import expect

from auctions.details.services import cancel
from auctions.offers.models import OfferDraft
from auctions.rules.repricing import Repricing
from auctions.rules.steps import HourNeed, Step
from core.accounts.roles import Role
from core.audit.models import AuditEntry
from core.rules.refusals import BadInput
from tests.appeals.cases import filed, published, upheld
from tests.offer_entry.offering import LONG_DAY, PlainForm, in_force
from tests.settlement.flow import go
from tests.support.auctions import DAY, announced, close, offer, publish
from tests.support.browser import assert_accessible
from tests.support.cast import MONDAY, api_as, make_unit, make_user, pages_as
from tests.support.trading import preview_and_send

# The price, the change, whether it is a percentage, and the new price or None for a refusal.
REPRICINGS = [
    (2500_00, "+5", True, 2625_00),
    (2500_10, "-2,5", True, 2437_60),
    (10, "5", True, 11),
    (10, "−5", True, 10),
    (2500_00, "-100", True, 0),
    (2500_00, "-100.01", True, None),
    (2500_00, "- 1 000.5", False, 1499_50),
    (2500_00, "-2500.01", False, None),
    (2500_00, "2,500", False, None),
    (2500_00, "", True, None),
]


def context_of(provider, auction):
    return api_as(provider.admin).get(reverse("api-offer-context", args=[auction.pk])).json()


def test_recent_prices_follow_the_wall_clock_and_wait_for_disclosure(clock, officer, alpha, beta):
    for day, price in [(12, 3000_00), (13, 1000_00), (14, 2000_00)]:
        earlier = announced(officer, need=[HourNeed(date(2027, 1, day), 24, 100)])
        offer(
            earlier,
            beta,
            (earlier.first_date, 24, 500_00, 60),
            (earlier.first_date, 24, price, 60),
            (earlier.first_date, 24, 9000_00, 60),
        )
        publish(earlier, officer)
    published(officer, alpha, day=date(2027, 2, 1), edition_code="2022-05")
    auction = announced(officer, need=[HourNeed(LONG_DAY, hour, 100) for hour in (1, 24, 25)])
    assert context_of(alpha, auction)["marginal_prices"] == [
        {"date": str(LONG_DAY), "hour": 25, "latest": "2000.00", "latest_date": "2027-01-14", "lowest": "1000.00", "highest": "3000.00"}
    ]  # fmt: skip


def test_a_recent_price_is_the_markets_after_a_correction_too_late_for_its_hour(clock, officer, alpha, beta):
    """Beta's 2000 set Friday's price. Its exclusion on Thursday stands only once Friday has ended."""
    appeal = filed(published(officer, alpha, beta), alpha)
    upheld(appeal, officer, now=go(clock, "2027-01-14 15:00"), exclude=["B1"])
    auction = announced(officer, now=go(clock, "2027-01-18 10:00"), need=[HourNeed(date(2027, 1, 22), 1, 9)])
    assert [each["latest"] for each in context_of(alpha, auction)["marginal_prices"]] == ["2000.00"]


def test_the_form_shows_what_its_own_unit_has_sold(clock, officer, alpha, beta):
    published(officer, alpha, beta)
    auction = announced(officer)
    assert context_of(beta, auction)["units"] == [
        {"code": "B1", "sold": [{"date": str(DAY), "hour": 1, "sold_mw": 40}], "cost_prices": []}
    ]
    assert "1 00:00–01:00 100 2,000.00 40" in PlainForm(beta.admin, auction).text


@pytest.mark.parametrize(("price", "change", "is_percentage", "expected"), REPRICINGS)
def test_repricing_is_exact_to_the_kopeck(price, change, is_percentage, expected):
    try:
        repriced = Repricing.read(change, is_percentage=is_percentage).of(price)
    except BadInput:
        repriced = None
    assert repriced == expected


def test_without_javascript_an_offer_is_repriced_and_copied_to_several_units(clock, officer, alpha):
    auction, _units = announced(officer), [make_unit(alpha, code) for code in ("A2", "A3", "A4")]
    form = PlainForm(alpha.admin, auction)
    assert form.press("reprice", {1: ["2000", "60", "50", "5"]}, change="-60", change_in="uah") == 400
    assert "50.00 would become negative" in form.text
    assert form.press("reprice", change="10", change_in="percent") == 200
    assert [form.press("spread"), form.press("spread", copy_to=["A2", "A4"])] == [400, 200]
    assert [form.press("preview"), form.press("send")] == [200, 302]
    assert in_force(auction) == {
        code: [Step(DAY, 1, 55_00, 5), Step(DAY, 1, 2200_00, 60)] for code in ["A1", "A2", "A4"]
    }
    query = {"auction": auction.pk, "unit": "A1", "percent": "-50", "amount": "0.01"}
    copied = api_as(alpha.admin).get(reverse("api-offer-copy", args=[auction.pk]), query).json()
    assert [step["price"] for step in copied["steps"]] == ["27.51", "1100.01"]


def test_a_draft_is_its_authors_alone_and_lasts_until_it_is_sent(clock, officer, alpha):
    auction, entries = announced(officer), AuditEntry.objects.count()
    PlainForm(alpha.admin, auction).press("show", {1: ["2500", "60"], 2: ["26OO", ""]})
    assert AuditEntry.objects.count() == entries
    assert "This is your draft" not in PlainForm(make_user(Role.TRADER, alpha), auction).text
    assert "Your draft, not sent" in pages_as(alpha.admin).get(reverse("offer-list", args=[auction.pk])).text
    form = PlainForm(alpha.admin, auction)
    assert ("This is your draft" in form.text, form.fields["hour-2"][0]) == (True, "26OO")
    assert [form.press("preview", {2: ["", ""]}), form.press("send")] == [200, 302]
    assert (in_force(auction), OfferDraft.objects.count()) == ({"A1": [Step(DAY, 1, 2500_00, 60)]}, 0)


def test_a_draft_never_quietly_undoes_an_offer_sent_since(clock, officer, alpha):
    auction, client = announced(officer), api_as(alpha.admin)
    address, steps = (
        reverse("api-offer-draft", args=[auction.pk]),
        [{"date": str(DAY), "hour": 1, "price": "2500.00", "volume_mw": 60}],
    )
    [kept] = client.put(address, {"offers": [{"unit": "A1", "fuel": "gas", "steps": steps}]}).json()["offers"]
    assert kept["steps"] == steps
    offer(auction, alpha, (1, 2500_00, 60))
    assert client.get(address).json() == {"offers": []}
    assert "Your draft" not in pages_as(alpha.admin).get(reverse("offer-list", args=[auction.pk])).text
    offer(auction, alpha, (1, 2400_00, 60))
    form = PlainForm(alpha.admin, auction)
    form.press("preview")
    assert "send" not in form.fields
    assert (form.press("discard"), OfferDraft.objects.count()) == (302, 0)


def test_closing_or_cancelling_erases_drafts_and_takes_no_more(clock, officer, alpha):
    closing, cancelled = announced(officer), announced(officer, gate_closes_at=MONDAY + timedelta(hours=5))
    forms = [PlainForm(alpha.admin, auction) for auction in (closing, cancelled)]
    for form in forms:
        form.press("show", {1: ["2500", "60"]})
    close(closing)
    assert OfferDraft.objects.get().auction == cancelled
    cancel(auction=cancelled, reason="No need", actor=officer, now=MONDAY)
    assert ([form.press("preview") for form in forms], OfferDraft.objects.count()) == ([409, 409], 0)


def test_our_awards_jump_to_a_day_and_a_lost_step_names_its_winning_price(clock, officer, alpha, beta):
    days = [DAY, DAY + timedelta(days=1)]
    auction = announced(officer, need=[HourNeed(day, 1, 60) for day in days])
    offer(auction, alpha, (days[0], 1, 1000_00, 60), (days[1], 1, 1500_00, 60))
    offer(auction, beta, *[(day, 1, 2000_00, 60) for day in days])
    publish(auction, officer)
    page = pages_as(beta.admin).get(reverse("results-own", args=[auction.pk]), {"date": days[1]}).text
    assert ("At 1,499.99 or less it would have won in full." in page, "At 999.99" in page) == (True, False)
    [step] = (
        api_as(beta.admin)
        .get(reverse("api-results-own", args=[auction.pk]), {"date": days[0]})
        .json()["results"]
    )
    assert [tuple(chance.values()) for chance in step["chances"]] == [("1000.00", 30, 0), ("999.99", 60, 0)]


def test_no_winning_price_is_named_while_rivals_offers_are_sealed(clock, officer, alpha, beta):
    auction = published(officer, alpha, beta, edition_code="2022-05")
    [step] = api_as(beta.admin).get(reverse("api-results-own", args=[auction.pk])).json()["results"]
    assert (step["accepted_mw"], step["chances"]) == (40, [])
    assert "would have won" not in pages_as(beta.admin).get(reverse("results-own", args=[auction.pk])).text


@pytest.mark.browser
def test_the_grid_gives_context_reprices_copies_and_outlives_its_tab(browser_as, officer, alpha):
    with time_machine.travel(MONDAY):
        published(officer, alpha)
        auction, _second = announced(officer), make_unit(alpha, "A2")
        page, address = browser_as(alpha.admin), reverse("offer-edit", args=[auction.pk])
        page.goto(address)
        expect(page.locator("#cell-context")).to_have_text(
            "Marginal price at this hour: 1,000.00 on 2027-01-15. Already sold: 60 MW."
        )
        script = """async cases => {
            const { repricer } = await import("/static/js/grid/reprice.js");
            return cases.map(([price, change, isPercentage]) => {
                try { return Math.round(100 * repricer(change, isPercentage)((price / 100).toFixed(2))); } catch { return null; }
            });
        }"""
        assert page.evaluate(script, [list(case) for case in REPRICINGS]) == [case[3] for case in REPRICINGS]
        page.locator("#cell").focus()
        page.keyboard.type("2000")
        page.keyboard.press("Tab")
        page.keyboard.type("141")
        expect(page.locator("#cell-note")).to_contain_text("60 MW of the Pmax of 200 MW are sold already")
        page.keyboard.press("Backspace")
        page.locator("#change").fill("5")
        page.get_by_role("button", name="In all hours").click()
        page.locator("#change").fill("−50.5")
        page.get_by_label("Unit of the change").select_option("uah")
        page.get_by_role("button", name="In all hours").click()
        page.get_by_role("checkbox", name="A2").check()
        page.get_by_role("button", name="Copy to the ticked units").click()
        expect(page.get_by_text("Your draft is saved.")).to_be_visible()
        assert page.evaluate("localStorage.length + sessionStorage.length") == 0
        page.close()

        page = browser_as(alpha.admin)
        page.goto(address)
        expect(page.get_by_text("for A1, A2. It has not been sent.")).to_be_visible()
        assert_accessible(page)
        preview_and_send(page)
        assert in_force(auction) == {code: [Step(DAY, 1, 2049_50, 14)] for code in ["A1", "A2"]}
