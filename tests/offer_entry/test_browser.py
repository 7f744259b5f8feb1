from datetime import date

import pytest
import time_machine
from django.contrib.sessions.models import Session
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from auctions.offers.selectors import standing_offers
from auctions.rules.steps import Step
from core.tables import BadCell, parse_mw, parse_price
from tests.offer_entry.offering import LONG_DAY, SHORT_DAY, in_force, need_over
from tests.support.auctions import DAY, announced, offer
from tests.support.browser import PHONE, assert_accessible
from tests.support.cast import MONDAY, PASSWORD, make_unit
from tests.support.trading import preview_and_send, send_offer

pytestmark = [pytest.mark.browser, pytest.mark.usefixtures("ticking_clock")]

FIGURES = [
    "2500", "2500.00", "2500,5", "2 500,00", "2\u00a0500,00", "2,500.00", "2.500,00", "2'500.10", "2,500", "2.500",
    "+2,500", "25,00", "0,500", "2500,000", "2500,001", "123,456.7", "1.234.567,8", "2,50,0", "25 00", "2 500 грн",
    "₴2500", "2500 USD", "60 МВт", "60 mw", "-1", "−0", "1e3", "2500,", ",5", "0", "999999,99", "0.0999999999999091",
    "#N/A", "2500 грн/МВт", "1 000", "12.5", "15.01.2027",
]  # fmt: skip


@pytest.fixture
def ticking_clock():
    with time_machine.travel(MONDAY):
        yield


def open_form(browser_as, provider, auction, **options):
    page = browser_as(provider.admin, permissions=["clipboard-read", "clipboard-write"], **options)
    page.goto(reverse("offer-edit", args=[auction.pk]))
    return page


def paste(page, lines):
    page.evaluate("text => navigator.clipboard.writeText(text)", "".join(f"{line}\r\n" for line in lines))
    page.locator("#cell").press("Control+v")


def press(page, *keys):
    """A key's name, or figures to type."""
    for key in keys:
        (page.keyboard.type if key[0].isdigit() else page.keyboard.press)(key)


def day_of(length):
    return "\t".join(str(2000 + hour) for hour in range(1, length + 1))


def click(page, name):
    page.get_by_role("button", name=name).first.click()


def test_a_month_pasted_into_the_grid_gets_a_receipt_for_exactly_those_steps(browser_as, officer, alpha):
    need = need_over(date(2027, 10, 1), LONG_DAY)
    auction = announced(officer, need=need)
    page = open_form(browser_as, alpha, auction)
    paste(page, [f"2\u00a0{at:03},50\t60\t3\u00a0{at:03},01\t{1 + at % 7}" for at in range(745)])
    expect(page.locator("#grid-news")).to_contain_text("2027-10-31 has 25 hours")
    expect(page.get_by_role("button", name="A1 Hours: 745 of 745")).to_be_visible()
    press(page, "Control+End")
    expect(page.get_by_label("MW 2, 2027-10-31, hour 25, A1")).to_have_value("3")
    assert page.locator(".sheet-row").count() < 50
    assert_accessible(page)
    preview_and_send(page)

    assert in_force(auction)["A1"] == [
        Step(day, hour, *step)
        for at, (day, hour, _need) in enumerate(need)
        for step in [(200050 + 100 * at, 60), (300001 + 100 * at, 1 + at % 7)]
    ]
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="JSON").click()
    assert standing_offers().get().receipt["digest"] in download.value.path().read_text()


def test_the_keyboard_types_fills_and_undoes_and_faults_show_while_typing(browser_as, officer, alpha):
    auction = announced(officer, need=need_over(DAY))
    page = open_form(browser_as, alpha, auction)
    page.locator("#cell").focus()
    press(page, "2,500")
    expect(page.locator("#cell-note")).to_contain_text("may mean thousands or a fraction")
    press(page, "Backspace", "Backspace", "Escape", "2500,5", "Tab", "201")
    expect(page.locator("#cell-note")).to_contain_text("above the declared Pmax of 200 MW")
    press(
        page, "Backspace", "Enter", "2600", "Tab", "30", "Home", *["Shift+ArrowDown"] * 2, "Shift+ArrowRight"
    )
    press(page, "Control+d", "Control+a", "Delete", "Control+z", "Shift+ArrowDown", "2400", "Control+Enter")
    press(page, "Shift+ArrowRight", "Control+c", *["ArrowDown"] * 9, "Control+v", "Escape", "Tab")
    expect(page.locator("#cell")).not_to_be_focused()
    page.reload()
    # From the tab's history or from the draft, whichever is ahead.
    expect(page.get_by_role("button", name="A1 Hours: 6 of 24")).to_be_visible()
    click(page, "Preview the offer")
    page.get_by_role("heading", name="Check before you send").wait_for()
    assert_accessible(page)
    page.go_back()
    preview_and_send(page)
    first = [(240000, 20), (240000, 30)]
    expected = {1: first[0], 2: first[1], 3: (260000, 30), 4: (260000, 30), 10: first[0], 11: first[1]}
    assert in_force(auction)["A1"] == [Step(DAY, hour, *step) for hour, step in expected.items()]


@pytest.mark.parametrize(
    ("day", "length", "peak"), [(SHORT_DAY, 23, range(8, 20)), (LONG_DAY, 25, range(10, 22))]
)
def test_peak_hours_and_a_copied_day_follow_the_wall_clock_for_all_units_in_one_go(
    browser_as, officer, alpha, day, length, peak
):
    make_unit(alpha, "A2")
    eve = day.replace(day=day.day - 1)
    auction = announced(officer, need=need_over(eve, day))
    page = open_form(browser_as, alpha, auction)
    page.get_by_label("Volume, MW").fill("50")
    for code, days in [("A1", "all"), ("A2", "one")]:
        click(page, code)
        page.locator("#fill-days").select_option(days)
        for price, hours in [("3 000,00", "Peak 08–20"), ("2000", "Off-peak")]:
            page.get_by_label("Price, UAH/MW").fill(price)
            click(page, hours)
    page.locator("#fill-days").select_option("all")
    click(page, "Copy the selected day")
    preview_and_send(page)

    steps = [Step(eve, hour, 300000 if 9 <= hour <= 20 else 200000, 50) for hour in range(1, 25)]
    steps += [Step(day, hour, 300000 if hour in peak else 200000, 50) for hour in range(1, length + 1)]
    assert in_force(auction) == {"A1": steps, "A2": steps}


def test_a_paste_that_might_land_on_the_wrong_hours_is_refused_whole(browser_as, officer, alpha):
    auction = announced(officer, need=need_over(date(2027, 3, 27), SHORT_DAY))
    page = open_form(browser_as, alpha, auction)
    for lines, cause in [
        (["2500"] * 48, "room for 47"),
        (["Price\tMW", "2500\t60"], "without their headings"),
        ([day_of(24), day_of(24)], "doesn't match that day's 23 hours"),
    ]:
        paste(page, lines)
        expect(page.locator("#grid-news")).to_contain_text(cause)
        expect(page.get_by_role("button", name="Undo")).to_be_disabled()

    paste(page, [day_of(24), day_of(23)])
    press(page, "Control+ArrowDown")
    expect(page.get_by_label("Price 1, 2027-03-28, hour 23")).to_have_value("2023")
    paste(page, ["Дата\tГодина\tЦіна\tОбсяг", "28.03.2027\t23\t2 500,00\t201"])
    expect(
        page.get_by_role("button", name="A1 Faults: 25")
    ).to_be_visible()  # The first day still lacks volumes.
    click(page, "Preview the offer")
    page.get_by_role("heading", name="There is a problem").wait_for()
    assert_accessible(page)
    click(page, "A1, 2027-03-28, hour 23: The steps add up to 201 MW")
    expect(page.get_by_label("MW 1, 2027-03-28, hour 23")).to_be_focused()


def test_the_grid_reads_figures_as_the_server_does(browser_as, officer, alpha):
    def read(parse, text):
        try:
            return parse(text)
        except BadCell:
            return None

    page = open_form(browser_as, alpha, announced(officer))
    script = """async texts => {
        const { readPrice, readVolume } = await import("/static/js/grid/numbers.js");
        return texts.map(text => [text, readPrice(text).value ?? null, readVolume(text).value ?? null]);
    }"""
    assert page.evaluate(script, FIGURES) == [[t, read(parse_price, t), read(parse_mw, t)] for t in FIGURES]


@pytest.mark.parametrize("with_script", [True, False])
def test_a_sign_in_that_lapses_mid_edit_loses_nothing(browser_as, officer, alpha, with_script):
    auction = announced(officer)
    page = open_form(browser_as, alpha, auction, java_script_enabled=with_script)
    page.locator("#cell" if with_script else "[name=hour-1]").first.focus()
    press(page, "2500,01", "Tab", "60")
    Session.objects.all().delete()
    click(page, "Preview the offer")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Sign in in a new tab").click()
    opened.value.locator("[name=login]").fill(alpha.admin.email)
    opened.value.locator("[name=password]").fill(PASSWORD)
    opened.value.locator("[name=password]").press("Enter")
    expect(opened.value.get_by_role("button", name="Sign out")).to_be_visible()
    opened.value.close()
    if with_script:
        assert_accessible(page)
    else:
        click(page, "Continue")
        expect(page.get_by_text("You have signed in again")).to_be_visible()
    click(page, "Continue")
    click(page, "Send the offer")
    expect(page.get_by_text("Version 1 in force")).to_be_visible()
    assert in_force(auction) == {"A1": [Step(DAY, 1, 250001, 60)]}


def test_without_javascript_a_day_is_typed_repeated_sent_and_withdrawn(browser_as, officer, alpha):
    auction = announced(officer, need=need_over(date(2027, 10, 30), LONG_DAY))
    page = open_form(browser_as, alpha, auction, java_script_enabled=False)
    page.get_by_role("textbox", name="Price 1 24 23:00").fill("2 500,00")
    page.get_by_role("textbox", name="MW 1 24 23:00").fill("60")
    click(page, "Copy this day to all days")
    preview_and_send(page)
    assert in_force(auction)["A1"] == [(date(2027, 10, 30), 24, 250000, 60), (LONG_DAY, 25, 250000, 60)]
    page.get_by_role("link", name="Withdraw the offer").click()
    click(page, "Withdraw the offer")
    expect(page.get_by_text("No offer in force")).to_be_visible()


def test_on_a_phone_an_offer_is_changed_and_read_back(browser_as, officer, alpha):
    auction = announced(officer)
    offer(auction, alpha, (1, 250000, 60), at=timezone.now())
    page = browser_as(alpha.admin, viewport=PHONE)
    send_offer(page, auction.pk, "A1", (2, 260000, 25))
    page.get_by_role("link", name="See the steps").click()
    expect(page.get_by_role("row", name="2027-01-15 2 01:00–02:00 25 MW at 2,600.00")).to_be_visible()
    assert_accessible(page)
    page.goto(reverse("offer-edit", args=[auction.pk]))
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_a_phone_shows_the_whole_of_each_line_of_an_offer(browser_as, officer, alpha):
    auction = announced(officer)
    offer(auction, alpha, (1, 2500_00, 60), (1, 2600_00, 40), (2, 2700_00, 25))
    page = browser_as(alpha.admin, viewport=PHONE, locale="uk")
    page.goto(reverse("offer", args=[auction.pk, "A1"]))
    expect(page.locator(".offer-lines .is-stacked")).to_be_visible()
    assert_accessible(page)


def test_only_a_changed_form_says_that_it_is_not_sent(browser_as, officer, alpha):
    auction = announced(officer)
    offer(auction, alpha, (1, 2500_00, 60))
    page = open_form(browser_as, alpha, auction)
    expect(page.get_by_text("Not sent yet.")).to_be_hidden()
    paste(page, ["2600"])
    expect(page.get_by_text("Not sent yet.")).to_be_visible()
