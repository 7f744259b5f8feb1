"""ENTSO-E's parties and resources as the platform's companies and units."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from django.conf import settings
from django.http import FileResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from auctions.offers.entry.desk import Desk
from auctions.offers.entry.presentation import confirmation
from auctions.offers.review import Draft
from auctions.offers.services import Submitted
from auctions.results.view import ResultView
from auctions.rules import entsoe
from auctions.rules.entsoe import NATIONAL, Award, Party
from auctions.rules.entsoe.codes import EIC
from auctions.rules.offer_difference import folded
from core.accounts.models import User
from core.files.views import download
from core.installation.models import OperatorProfile
from core.rules.plant import Fuel
from core.rules.refusals import Fault, Forbidden, Refusal
from core.tables.cells import shown
from providers.register.models import Provider


def drafts_in(content: bytes, desk: Desk, *, fuel: Fuel | None) -> list[Draft]:
    auction = desk.auction
    # In version 7.1 an id is one character too long.
    names = [name for name in (auction.number, auction.pk.hex) if name]
    document = entsoe.read_bid_document(content, auction_id=str(auction.pk), fuel=fuel, also_called=names)
    _check_sender(document.header.sender, _provider_of(desk.actor))
    units = [seat.admission.unit for seat in desk.seats.values()]
    codes = {unit.eic: unit.code for unit in units if unit.eic} | {unit.code: unit.code for unit in units}
    if unknown := [shown(resource) for resource in document.offers if resource not in codes]:
        message = _("Your company has no unit with the code %s.")
        faults = [Fault(code="unknown_unit", message=message % resource) for resource in unknown]
        raise Forbidden("not_your_unit", _("The bid document is rejected as a whole."), faults=faults)
    return [
        Draft(codes[resource], offer.fuel or desk.usual_fuel(codes[resource]), offer.steps)
        for resource, offer in document.offers.items()
    ]


def _check_sender(sender: Party | None, provider: Provider) -> None:
    """The token says who sends. A code of a kind that the Register doesn't hold can't contradict it."""
    own = {EIC: provider.eic, NATIONAL: provider.edrpou}.get(sender.scheme) if sender else None
    if sender and own and sender.code != own:
        message = _("The document's sender is %(sender)s, and your company is %(own)s.")
        raise Forbidden("other_sender", message % {"sender": sender.code, "own": own})


def acknowledge(
    content: bytes,
    member: User,
    *,
    now: datetime,
    sent: Sequence[Submitted] = (),
    refusal: Refusal | None = None,
) -> bytes:
    return entsoe.acknowledgement(
        entsoe.read_header(content),
        sender=_party(OperatorProfile.load()),
        receiver=_party(_provider_of(member)),
        created_at=now,
        refusal=refusal,
        remarks=_remarks(sent),
    )


def _remarks(sent: Sequence[Submitted]) -> Iterator[str]:
    for version, warnings in sent:
        receipt = reverse("api-receipt", args=[version.auction_id, version.receipt["unit"], version.serial])
        yield f"{confirmation(version)} {settings.SITE_URL}{receipt}"
        yield from (warning.text for warning in folded(warnings))


def awards_file(view: ResultView, member: User) -> FileResponse:
    auction, result = view.auction, view.result
    content = entsoe.allocation_result(
        (Award(row.bidder.unit, *row[1:]) for row in view.own_rows(member)),
        auction_id=str(auction.pk),
        revision=result.version,
        first_date=auction.period[0],
        last_date=auction.period[1],
        sender=_party(OperatorProfile.load()),
        receiver=_party(_provider_of(member)),
        created_at=result.publication.published_at,
    )
    return download(content, f"rezerv-{auction.number}-v{result.version}-awards.xml")


def _provider_of(member: User) -> Provider:
    return Provider.objects.get(pk=str(member.company_id))


def _party(company: Provider | OperatorProfile) -> Party:
    return Party(company.eic) if company.eic else Party(company.edrpou, NATIONAL)
