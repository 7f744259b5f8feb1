"""What a person has typed and not sent, kept sealed for them alone until the gate closes.

A draft binds nothing and is never logged, so nobody can tell that a company is preparing an offer.
"""

from collections.abc import Iterable, Iterator
from datetime import datetime

import orjson
from django.db import transaction
from django.db.models import QuerySet

from auctions.details.models import Auction
from auctions.offers.entry.desk import Desk
from auctions.offers.entry.workbook import Sheet, Workbook, read_sheet
from auctions.offers.models import OfferDraft
from auctions.offers.sealing import Content, padded
from auctions.rules.offer_checks import tidy
from core.accounts.roles import Permission, require
from core.db.locks import lock
from core.keys import keyring

FORMAT = "rezerv-offer-draft/1"


def _drafts_of(desk: Desk) -> QuerySet[OfferDraft]:
    return OfferDraft.objects.filter(auction=desk.auction, author=desk.actor)


def keep_draft(book: Workbook) -> None:
    """Only the units touched in this workbook, so that two tabs don't undo each other."""
    desk = book.desk
    require(desk.actor, Permission.TRADE)
    changed = {
        code: _sealed(desk, code, sheet) for code, sheet in book.sheets.items() if book.is_changed(code)
    }
    with transaction.atomic():
        # Closing and cancelling take the same lock and then erase all drafts, so none may come after them.
        lock(desk.auction.pk, shared=True, then=[f"drafts of {desk.actor.pk}"])
        desk.auction.refresh_from_db(fields=["opened_at", "cancelled_at"])
        desk.require_drafts()
        drop_draft(desk, [code for code, sheet in book.sheets.items() if sheet.is_touched or code in changed])
        OfferDraft.objects.bulk_create(changed.values())


def drop_draft(desk: Desk, codes: Iterable[str] | None = None) -> None:
    """Of these units, or of all."""
    drafts = _drafts_of(desk)
    (drafts if codes is None else drafts.filter(unit__code__in=list(codes))).delete()


def restore_draft(book: Workbook) -> dict[str, datetime]:
    """Puts the draft in a workbook of what is in force. Gives the units that it changed, each with when it was saved."""
    restored = {}
    for code, sheet, saved_at in _opened(book.desk):
        if code in book.sheets and sheet.digest(code) != book.sheets[code].began_as:
            book.sheets[code], sheet.is_touched, restored[code] = sheet, True, saved_at
    return restored


def drafted_units(desk: Desk) -> list[str]:
    """Those whose draft differs from the offer in force, which is told by its tag and not opened."""
    codes = []
    for code, sheet, _saved_at in _opened(desk) if desk.takes_drafts else ():
        seat, draft = desk.seats[code], sheet.draft(code)
        tag = Content(desk.auction, seat.admission.unit, draft.fuel, tidy(draft.steps)).tag
        if draft.unread or not seat.in_force or seat.in_force.content_tag != tag:
            codes.append(code)
    return codes


def erase_drafts(auction: Auction) -> None:
    """With the auction locked, once it takes no more offers."""
    OfferDraft.objects.filter(auction=auction).delete()


def _opened(desk: Desk) -> Iterator[tuple[str, Sheet, datetime]]:
    for draft in _drafts_of(desk).select_related("unit").order_by("unit__code"):
        stored = orjson.loads(keyring().unseal(draft.sealed, context=f"offer draft {draft.pk}"))
        yield draft.unit.code, read_sheet(**stored["sheet"]), draft.saved_at


def _sealed(desk: Desk, code: str, sheet: Sheet) -> OfferDraft:
    draft = OfferDraft(
        auction=desk.auction, author=desk.actor, unit=desk.seats[code].admission.unit, saved_at=desk.now
    )
    content = orjson.dumps({"format": FORMAT, "sheet": sheet.as_json()})
    draft.sealed = keyring().seal(padded(content), context=f"offer draft {draft.pk}")
    return draft
