"""Every way in which Alpha can put a price for A1 before the platform. Each returns the last answer."""

from unittest.mock import patch

import orjson
from django.urls import reverse

from tests.appeals.cases import scan
from tests.guards.bodies import HEADINGS, offer_json, offer_text, offer_xml
from tests.offer_entry.offering import PlainForm
from tests.support.cast import api_as
from tests.tables import files

TABLES = {
    "csv": files.delimited,
    "tsv": lambda rows: files.delimited(rows, separator="\t", encoding="utf-16"),
    "txt": lambda rows: files.delimited(rows, separator=";"),
    "xlsx": files.xlsx,
    "xls": files.xls,
    "ods": files.ods,
}
KEY = {"Idempotency-Key": "once"}


class Trader:
    def __init__(self, user, auction, price):
        self.auction, self.day, self.price = auction, auction.first_date, price
        self.api, self.form = api_as(user), PlainForm(user, auction)
        self.api.raise_request_exception = self.form.client.raise_request_exception = False

    def url(self, name, *more):
        return reverse(name, args=[self.auction.pk, *more])

    def table(self, kind, *more_rows):
        rows = [HEADINGS, ["A1", self.day, 1, float(self.price), 60], *more_rows]
        # The trader's own spreadsheet program may use temporary files.
        with patch("tempfile.tempdir", None):
            return scan(f"offer.{kind}", TABLES[kind](rows))

    def put(self, volume_mw=60, **options):
        return self.api.put(
            self.url("api-offer", "A1"), offer_json(self.day, self.price, volume_mw), **options
        )

    def batch(self, route="api-offers", **options):
        return self.api.post(self.url(route), {"offers": [offer_json(self.day, self.price)]}, **options)

    def upload(self, file, route="api-offer-table", **options):
        return self.api.post(self.url(route), {"file": file, "fuel": "gas"}, format="multipart", **options)

    def xml(self, price=None):
        content = offer_xml(self.auction, price or self.price)
        return self.api.post(
            self.url("api-entsoe-bids") + "?fuel=gas", content, content_type="application/xml"
        )

    def preview(self, typed=None, **fields):
        self.form.press("preview", typed, **fields)
        return self.form.answer

    def send(self, typed=None, **fields):
        self.preview(typed, **fields)
        self.form.press("send")
        return self.form.answer

    def workbook(self):
        sheets = orjson.loads(self.form.fields["workbook"][0])
        sheets["A1"]["cells"] = {f"{self.day} 1": [self.price.replace(".", ","), "60"]}
        return {"workbook": orjson.dumps(sheets).decode()}

    def grid(self):
        """The grid's script posts the whole workbook, and no fields of a day."""
        self.form.answer = self.form.client.post(self.form.url, self.workbook() | {"action": "preview"})
        self.form.press("send")
        return self.form.answer

    def crashing(self, way):
        """With an error that quotes the price, as a library's might."""
        with patch(
            "auctions.offers.services.next_version", side_effect=ValueError(f"bad value {self.price}")
        ):
            return way(self)


def _typed(trader, volume="60"):
    return {1: [trader.price, volume]}


BINDING = {
    "PUT": Trader.put,
    "PUT with a key": lambda trader: trader.put(headers=KEY),
    "batch": Trader.batch,
    "ENTSO-E": Trader.xml,
    "plain form": lambda trader: trader.send(_typed(trader)),
    "grid": Trader.grid,
    "pasted cells": lambda trader: trader.send(pasted=offer_text(trader.day, trader.price)),
    **{
        f"{kind} by API": lambda trader, kind=kind: trader.upload(trader.table(kind), headers=KEY)
        for kind in TABLES
    },
    **{
        f"{kind} in the form": lambda trader, kind=kind: trader.send(file=trader.table(kind))
        for kind in TABLES
    },
}

# With the status that each must get.
NOT_BINDING = {
    "API preview": (200, lambda trader: trader.batch("api-offer-preview", headers=KEY)),
    "table preview": (200, lambda trader: trader.upload(trader.table("xlsx"), "api-offer-table-preview")),
    "form preview": (200, lambda trader: trader.preview(_typed(trader))),
    "grid's draft": (
        204,
        lambda trader: trader.form.client.post(trader.url("offer-draft"), trader.workbook()),
    ),
    "refused PUT": (400, lambda trader: trader.put(volume_mw=999, headers=KEY)),
    "refused form": (400, lambda trader: trader.preview(_typed(trader, "999"))),
    "refused table": (400, lambda trader: trader.upload(trader.table("ods", ["A1", trader.price, 2, 1, 1]))),
    "refused ENTSO-E": (400, lambda trader: trader.xml(f"{trader.price} UAH")),
    "crashed PUT": (500, lambda trader: trader.crashing(BINDING["PUT with a key"])),
    "crashed table": (500, lambda trader: trader.crashing(BINDING["xlsx by API"])),
    "crashed form": (500, lambda trader: trader.crashing(BINDING["plain form"])),
}
