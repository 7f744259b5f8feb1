"""What a trader downloads: the auction's template, and a receipt as JSON or PDF."""

import orjson
from django.http import FileResponse
from django.shortcuts import get_object_or_404

from auctions.offers.entry.desk import Desk
from auctions.offers.models import OfferVersion
from auctions.rules.tables import offer_xlsx
from core.files.services import issue_once, safe_name
from core.files.views import download, download_stored
from core.installation.models import OperatorProfile
from core.pdf import Embedded, render_pdf


def template_file(desk: Desk) -> FileResponse:
    """For the units that may offer or have offered, filled with the versions in force."""
    offers = {
        code: desk.in_force(code)
        for code, seat in desk.seats.items()
        if seat.in_force or code in desk.admitted
    }
    steps = {code: offer.steps if offer else [] for code, offer in offers.items()}
    content = offer_xlsx(need=desk.auction.need, steps_by_unit=steps)
    return download(content, f"rezerv-{desk.auction.number}-offer.xlsx")


def find_receipt(desk: Desk, code: str, serial: int) -> OfferVersion:
    return get_object_or_404(desk.receipts(), unit__code=code, serial=serial)


def receipt_json(version: OfferVersion) -> FileResponse:
    return download(_json(version), _name(version, "json"))


def receipt_pdf(desk: Desk, version: OfferVersion) -> FileResponse:
    """Made when it is first asked for, so that sending an offer never waits for it. It holds no price."""

    def make() -> bytes:
        context = {
            "version": version,
            "receipt": version.receipt,
            "auction": desk.auction,
            "operator": OperatorProfile.load(),
        }
        signed = Embedded(_name(version, "json"), _json(version), version.receipt["format"])
        return render_pdf("auctions/offers/receipt_pdf.html", context, embedded=[signed])

    file = issue_once(_name(version, "pdf"), make, now=desk.now, company_id=version.unit.provider_id)
    return download_stored(file)


def _json(version: OfferVersion) -> bytes:
    return orjson.dumps(version.receipt, option=orjson.OPT_INDENT_2)


def _name(version: OfferVersion, extension: str) -> str:
    return safe_name("rezerv-{auction_number}-receipt-{unit}-{serial}.".format(**version.receipt) + extension)
