"""Sending an offer as a trader does, in an English page from `browser_as`."""

from django.urls import reverse

from core.rules.amounts import uah_text
from tests.support.auctions import DAY


def send_offer(page, auction_id, unit_code, *steps, fuel="gas"):
    """Each step is (date, hour, kopecks, MW), or the last three on DAY. Ends on the list of receipts."""
    rows = [step if len(step) == 4 else (DAY, *step) for step in steps]
    lines = [f"{unit_code}\t{day}\t{hour}\t{uah_text(price)}\t{mw}" for day, hour, price, mw in rows]
    page.goto(reverse("offer-list", args=[auction_id]))
    page.get_by_role("link", name="Enter offers").click()
    page.locator(f"#fuel-{unit_code}").select_option(fuel)
    page.get_by_label("Pasted cells").fill("\n".join(["Unit\tDate\tHour\tPrice\tVolume", *lines]))
    preview_and_send(page)


def preview_and_send(page):
    page.get_by_role("button", name="Preview the offer").click()
    page.get_by_role("button", name="Send the offer").click()
    page.get_by_text("is in force, received on").first.wait_for()
