from datetime import date

from django.urls import reverse

from auctions.rules.steps import HourNeed
from tests.offer_entry.offering import PlainForm
from tests.settlement.flow import THURSDAY
from tests.support.auctions import announced
from tests.support.cast import api_as


def test_the_offer_form_estimates_the_cost_price_from_the_units_own_last_report(flow, officer, alpha, beta):
    """396 · 7000 / 8400 · 12 + 498.96 − 3000 = 1458.96, and 330 more at 13 UAH a cubic metre."""
    need = [HourNeed(date(2027, 2, 1), 1, 100)]
    auction, older_edition = (
        announced(officer, now=THURSDAY, need=need, edition_code=code) for code in ("2023-01", "2022-05")
    )

    def estimates(provider, auction=auction):
        [unit] = api_as(provider.admin).get(reverse("api-offer-context", args=[auction.pk])).json()["units"]
        return [tuple(cost.values()) for cost in unit["cost_prices"]]

    flow.fuel()
    assert estimates(alpha) == []
    flow.prices()
    assert estimates(alpha) == [("gas", "1458.96", "2027-01-11")]
    flow.fuel(price="13")
    assert "Cost price, gas: about 1,788.96 UAH/MW without VAT" in PlainForm(alpha.admin, auction).text
    assert (estimates(beta), estimates(alpha, older_edition)) == ([], [])
