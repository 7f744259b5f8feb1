"""Auctions over days of every length, and the offer form as a browser without JavaScript posts it."""

from datetime import date

from django.urls import reverse
from lxml import html

from auctions.offers.sealing import unseal
from auctions.offers.selectors import standing_offers
from auctions.rules.outcome_json import written_steps
from auctions.rules.steps import HourNeed
from core.rules.trading_time import trading_hours
from tests.support.cast import pages_as

SHORT_DAY, LONG_DAY = date(2027, 3, 28), date(2027, 10, 31)
CLOCK_CHANGES = [(SHORT_DAY, 23), (LONG_DAY, 25)]


def need_over(first, last=None):
    return [HourNeed(*hour, 300) for hour in trading_hours(first, last or first)]


def in_force(auction):
    """Each unit's steps."""
    offers = map(unseal, standing_offers().filter(auction=auction))
    return {offer["unit"]: written_steps(offer["steps"]) for offer in offers}


class PlainForm:
    def __init__(self, user, auction):
        self.client, self.url = pages_as(user), reverse("offer-edit", args=[auction.pk])
        self.answer = self.client.get(self.url)

    @property
    def fields(self):
        fields = {}
        for name, value in html.fromstring(self.answer.text).get_element_by_id("offer-form").form_values():
            fields.setdefault(name, []).append(value)
        return fields

    @property
    def text(self):
        """What a person sees."""
        main = html.fromstring(self.answer.text).get_element_by_id("main")
        return " ".join("".join(main.xpath(".//text()[not(parent::script)]")).split())

    def press(self, action, typed=None, **fields):
        """`typed` has a row of texts for each hour of the day that is shown."""
        rows = {f"hour-{hour}": row for hour, row in (typed or {}).items()}
        self.answer = self.client.post(self.url, self.fields | rows | fields | {"action": action})
        return self.answer.status_code
