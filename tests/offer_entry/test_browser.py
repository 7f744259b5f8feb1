import pytest
from django.utils import timezone

from auctions.offers.sealing import unseal
from auctions.offers.selectors import standing_offers
from tests.support.auctions import announced
from tests.support.browser import assert_accessible
from tests.support.trading import send_offer

pytestmark = pytest.mark.browser


def test_pasted_cells_become_an_offer_with_a_receipt(browser_as, officer, alpha):
    auction = announced(officer, now=timezone.now())
    page = browser_as(alpha.admin)
    send_offer(page, auction.pk, "A1", (1, 250000, 60))
    assert unseal(standing_offers().get())["steps"] == [
        {"date": "2027-01-15", "hour": 1, "price": "2500.00", "volume_mw": 60}
    ]
    assert_accessible(page)
