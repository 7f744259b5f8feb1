"""The slips that people make in an auction's pages, and what the pages then say."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from auctions.details.forms import DetailsForm
from auctions.details.models import Auction
from core.files.kinds import TABLE
from core.tables import UPLOAD_LIMITS
from tests.appeals.cases import AFTERNOON, filed, published, scan, upheld
from tests.paper.cases import handed_in, on_paper
from tests.support.auctions import announced, close, drafted
from tests.support.browser import PHONE
from tests.support.cast import pages_as


def amend(auction, officer, **typed):
    shown = {field.name: field.value() or "" for field in DetailsForm(auction=auction)}
    return pages_as(officer).post(
        reverse("auction-edit", args=[auction.pk]), shown | {"reason": "Asked"} | typed
    )


def test_the_check_page_shows_that_the_results_move_with_the_gate(clock, officer):
    auction = announced(officer)
    assert amend(auction, officer, gate_closes_at="2027-01-11T15:00").context["changes"] == [
        ("The gate closes", "2027-01-11 12:00", "2027-01-11 15:00"),
        ("Time of the results", "2027-01-11 13:00", "2027-01-11 16:00"),
    ]
    assert auction.versions.count() == 1
    assert Auction.objects.get().gate_closes_at == auction.gate_closes_at


def test_an_amendment_that_changes_nothing_is_refused_before_the_check_page(clock, officer):
    errors = amend(announced(officer), officer).context["form"].non_field_errors()
    assert errors == ["These are the details that are already published."]


def test_a_draft_is_not_saved_with_its_gate_times_swapped(clock, officer):
    gate = {"gate_opens_at": "2027-01-11T12:00", "gate_closes_at": "2027-01-11T10:00"}
    typed = {"title": "Swapped", "edition_code": "2023-01", "venue": "online", **gate}
    errors = pages_as(officer).post(reverse("auction-new"), typed).context["form"].errors
    assert errors == {"gate_closes_at": ["The gate must close after it opens."]}


def test_a_need_with_its_days_swapped_says_so_and_a_first_auction_has_nothing_to_copy(clock, officer):
    url = reverse("auction-need", args=[drafted(officer, need=[]).pk])
    days = {"flat-first_date": "2027-01-16", "flat-last_date": "2027-01-15"}
    page = pages_as(officer).post(url, {"source": "flat", **days})
    assert page.context["posted"].errors == {"last_date": ["The last day can't come before the first."]}
    assert "Copy an earlier auction" not in page.text


def test_a_closed_paper_auction_leads_the_officer_to_its_envelopes(clock, officer):
    auction = on_paper(officer)
    close(auction)
    clock.move_to(auction.gate_closes_at)
    desk = reverse("paper-desk", args=[auction.pk])
    assert f'href="{desk}">Open the envelopes' in pages_as(officer).get(auction.get_absolute_url()).text


def test_a_company_whose_envelope_is_in_is_not_told_that_it_has_no_offer(clock, officer, alpha):
    auction = on_paper(officer)
    handed_in(auction, alpha, officer)
    page = pages_as(alpha.admin).get(reverse("offer-list", args=[auction.pk])).text
    assert "gets its receipt once the envelopes are opened" in page
    assert "No offer in force" not in page


def test_an_excluded_offer_is_not_shown_to_its_owner_as_in_force(clock, officer, alpha, beta):
    auction = published(officer, alpha, beta)
    upheld(filed(auction, beta), officer, exclude=["A1"])
    clock.move_to(AFTERNOON)
    loser, winner = (
        pages_as(p.admin).get(reverse("offer-list", args=[auction.pk])).text for p in (alpha, beta)
    )
    assert ("A repair was confirmed" in loser, "Version 1 in force" in loser) == (True, False)
    assert ("A repair was confirmed" in winner, "Version 1 in force" in winner) == (False, True)


def test_a_refused_form_says_that_its_file_must_be_chosen_again(db):
    assert "Choose this again" in pages_as().post("/verify/", {"receipts": scan()}).text
    assert "Choose this again" not in pages_as().post("/verify/", {}).text


def test_an_upload_field_promises_no_larger_table_than_is_read():
    assert TABLE.max_mb * 2**20 <= UPLOAD_LIMITS.file_bytes


@pytest.mark.browser
def test_a_time_needs_no_seconds_and_a_half_typed_one_is_not_dropped(browser_as, officer):
    page = browser_as(officer)
    page.goto(reverse("auction-new"))
    page.get_by_label("Title").fill("Typed by keys")
    for label, keys in [
        ("The gate opens", "1000A"),
        ("The gate closes", "1100A"),
        ("Deadline for appeals", ""),
    ]:
        page.get_by_label(label).focus()
        page.keyboard.type(f"01112099{keys}")
    page.get_by_role("button", name="Save and add the need").click()
    expect(page.get_by_label("Deadline for appeals")).to_be_focused()
    assert not Auction.objects.exists()

    page.get_by_label("Deadline for appeals").fill("2099-01-15T18:00")
    page.get_by_role("button", name="Save and add the need").click()
    expect(page.get_by_role("heading", name="Need by hour")).to_be_visible()


@pytest.mark.browser
def test_on_a_phone_the_grid_opens_with_its_first_step_in_sight(clock, browser_as, officer, alpha):
    page = browser_as(alpha.admin, viewport=PHONE)
    page.goto(reverse("offer-edit", args=[announced(officer).pk]))
    volume = page.get_by_role("columnheader", name="MW 1", exact=True).bounding_box()
    assert volume["x"] + volume["width"] <= PHONE["width"]


@pytest.mark.parametrize("page", ["edit", "need"])
def test_a_closed_auction_says_so_before_an_amendment_is_typed(clock, officer, page):
    auction = announced(officer)
    clock.move_to(auction.gate_closes_at)
    assert "only until the gate closed" in pages_as(officer).get(f"/auctions/{auction.pk}/{page}/").text
