"""A settlement officer's work with the bank, through the API."""

from collections import Counter
from dataclasses import replace

from django.utils import timezone

from billing.ledger.models import Posting
from core.rules.trading_time import kyiv_date
from tests.bank.files import Row, camt
from tests.settlement.flow import upload
from tests.support.cast import api_as


class Desk:
    def __init__(self, flow):
        self.flow, self.api = flow, api_as(flow.settler)

    def row(self, amount, purpose="Оплата", **changes):
        """An entry of today with the flow's provider."""
        provider = self.flow.provider
        row = Row(
            amount, purpose, provider.edrpou, provider.iban, provider.name, day=kyiv_date(timezone.now())
        )
        return replace(row, **changes)

    def row_for(self, line, **changes):
        """As the bank would report an order's line."""
        amount = -int(line["amount"].replace(".", ""))
        facts = {
            "edrpou": line["edrpou"],
            "iban": line["iban"],
            "name": line["name"],
            "document": line["number"],
        }
        return self.row(amount, line["purpose"], **facts | changes)

    def get(self, route):
        return self.api.get(f"/api/v1/{route}").json()

    def post(self, route, **body):
        return self.api.post(f"/api/v1/{route}", body).json()

    def upload(self, content, route=""):
        body = {"file": upload("bank.xml", content)}
        return self.api.post(f"/api/v1/bank-statements/{route}", body, format="multipart").json()

    def book(self, *rows, write=camt, choices=None):
        shown = self.upload(write(*rows))
        booked = self.post(f"bank-statements/{shown['id']}/book/", seal=shown["seal"], choices=choices or {})
        assert "error" not in booked, booked
        return booked

    def order(self, *flows, **more):
        return self.post(
            "payment-orders/", cases=[str(each.settlement.pk) for each in flows or [self.flow]], **more
        )

    def states(self, order):
        return [line["state"] for line in self.get(f"payment-orders/{order['id']}/")["lines"]]

    def unallocated(self):
        return [each["entry"]["amount"] for each in self.get("unallocated/")["proposals"]]

    def allocate(self, key=None):
        """The only unallocated sum, as proposed unless told."""
        [proposal] = self.get("unallocated/")["proposals"]
        return self.post("unallocated/", choices={proposal["id"]: key or proposal["options"][0]["key"]})


def balances(**filters):
    """The ledger's books that concern money, where they aren't zero."""
    sums = Counter()
    for posting in Posting.objects.filter(book__in=["bank", "unallocated", "other"], **filters):
        sums[posting.book] += posting.amount
    return {book: amount for book, amount in sums.items() if amount}
