"""Type, preview, send. Each step posts the whole workbook, and only the last one binds."""

from collections.abc import Sequence
from contextlib import suppress
from uuid import UUID

import orjson
from django.contrib import messages
from django.http import HttpResponse, HttpResponseRedirect, QueryDict
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters

from auctions.offers.entry.desk import desk_for
from auctions.offers.entry.drafts import drop_draft, keep_draft
from auctions.offers.entry.editor import Editor
from auctions.offers.entry.grid import grid_data
from auctions.offers.entry.presentation import confirmation, preview_summary
from auctions.offers.entry.preview import preview_offers
from auctions.offers.entry.rescue import keeps_what_was_typed
from auctions.offers.entry.sources import require_room_in_memory
from auctions.offers.entry.workbook import Workbook
from auctions.offers.review import Draft
from auctions.offers.services import submit_offers
from auctions.rules.offer_difference import folded
from auctions.rules.step_json import steps_to_json
from auctions.web.frame import render_tab
from core.accounts.roles import Permission
from core.keys import keyring
from core.layouts.dialog import ASK, Unclear
from core.rules.refusals import BadInput, OutOfOrder, Refusal
from core.web.access import Request, page


@keeps_what_was_typed
@page(Permission.TRADE)
def edit_offers(request: Request, id: UUID) -> HttpResponse:
    desk, action = desk_for(request, id), request.POST.get("action", "")
    if "workbook" not in request.POST:
        desk.require_drafts()
    if action == "discard":
        drop_draft(desk)
        messages.success(request, _("The draft is discarded."))
        return redirect("offer-edit", id)
    editor = Editor(desk, request.POST if request.method == "POST" else _chosen_unit(request))
    response = _take_step(request, editor, action)
    if "workbook" in request.POST and not isinstance(response, HttpResponseRedirect):
        # After the gate has closed there is nothing to keep a draft for, and the page says why.
        with suppress(OutOfOrder):
            keep_draft(editor.book)
    return response


@sensitive_post_parameters()
@page(Permission.TRADE, methods=("POST",))
def save_draft(request: Request, id: UUID) -> HttpResponse:
    """For the grid, while someone types."""
    keep_draft(Workbook.loads(desk_for(request, id), request.POST.get("workbook", "{}")))
    return HttpResponse(status=204)


def _take_step(request: Request, editor: Editor, action: str) -> HttpResponse:
    desk = editor.desk
    try:
        require_room_in_memory(request)
        editor.act(action)
        if action in ("read", "read-days", "preview") or (ASK in request.POST and action != "change"):
            editor.read_table(request)
        editor.catch_up()
        if action in ("preview", "send"):
            return _preview_or_send(request, editor, is_confirmed=action == "send")
    except Unclear as unclear:
        context = {"editor": editor, "unclear": unclear, "action": action or "read"}
        template = "auctions/offers/layout.html"
        return render_tab(request, desk.auction, template, context, tab="offers", status=unclear.status)
    except Refusal as refusal:
        return _editor_page(request, editor, refusal)
    return _editor_page(request, editor, None)


def _chosen_unit(request: Request) -> QueryDict:
    """An address may choose the unit and nothing else, so that no link can fill the form."""
    fields = QueryDict(mutable=True)
    fields["unit"] = request.GET.get("unit", "")
    return fields


def _editor_page(request: Request, editor: Editor, refusal: Refusal | None) -> HttpResponse:
    context = editor.context() | {
        "grid": grid_data(editor),
        "refusal": refusal,
        "faults": folded(refusal.faults if refusal else ()),
    }
    status = refusal.status if refusal else 200
    return render_tab(
        request, editor.desk.auction, "auctions/offers/editor.html", context, tab="offers", status=status
    )


def _preview_or_send(request: Request, editor: Editor, *, is_confirmed: bool) -> HttpResponse:
    auction, book = editor.desk.auction, editor.book
    drafts = book.drafts()
    if not drafts and all(sheet.is_empty for sheet in book.sheets.values()) and not editor.notes:
        raise BadInput(
            "no_steps", _("The offer has no step with a volume. To take an offer back, withdraw it.")
        )
    seen, ticked = _tag(editor, drafts), request.POST.getlist("send")
    chosen = [draft for draft in drafts if draft.unit_code in ticked]
    is_as_seen = request.POST.get("seen") == seen
    if is_confirmed and chosen and is_as_seen:
        return _send(request, editor, chosen, drafts)
    previews = preview_offers(editor.desk, drafts)
    if faults := [fault for preview in previews for fault in preview.faults]:
        message = _("Nothing was sent, and whatever was in force stays in force. Mend these faults first.")
        raise BadInput("offer_rejected", message, clause=auction.edition.clauses.rejection, faults=faults)
    # A second click on the button finds its own offer in force, and gets the same receipts.
    if is_confirmed and chosen and all(each.is_in_force for each in previews if each.unit.code in ticked):
        return _send(request, editor, chosen, drafts)
    # What would undo another's change is sent only if the person ticks it on seeing that.
    held_back = [
        each.unit.code for each in previews if book.is_overtaken(each.unit.code) and not each.is_in_force
    ]
    offers = []
    for preview in previews:
        code = preview.unit.code
        is_overtaken = code in held_back
        is_left_out = is_confirmed and "seen" in request.POST and code not in ticked
        offers.append(
            preview_summary(preview)
            | {"is_overtaken": is_overtaken, "is_ticked": not (is_overtaken or is_left_out)}
        )
    changed = {draft.unit_code for draft in drafts}
    context = {
        "editor": editor,
        "seen": seen,
        "is_outdated": is_confirmed and not is_as_seen,
        "lacks_choice": is_confirmed and is_as_seen,
        "offers": offers,
        "held_back": held_back,
        "unchanged": [
            (code, sheet.serial)
            for code, sheet in book.sheets.items()
            if code not in changed and not sheet.is_empty
        ],
        "warnings": folded([*book.warnings(), *(w for preview in previews for w in preview.warnings)]),
    }
    status = (400 if is_as_seen else 409) if is_confirmed else 200
    return render_tab(request, auction, "auctions/offers/preview.html", context, tab="offers", status=status)


def _tag(editor: Editor, drafts: Sequence[Draft]) -> str:
    """Of what the preview shows: the steps as they were read, and the versions that they would replace."""
    seats = editor.desk.seats
    shown = [[code, fuel, steps_to_json(steps), seats[code].serial] for code, fuel, steps, _unread in drafts]
    return keyring().mac("offer preview/1", orjson.dumps([editor.desk.auction.pk, shown]))


def _send(request: Request, editor: Editor, chosen: Sequence[Draft], drafts: Sequence[Draft]) -> HttpResponse:
    auction = editor.desk.auction
    sent = submit_offers(auction_id=auction.pk, drafts=chosen, actor=request.user, clock=timezone.now)
    drop_draft(editor.desk, [draft.unit_code for draft in chosen])
    lines = [confirmation(one.version) for one in sent]
    if left_out := [draft.unit_code for draft in drafts if draft not in chosen]:
        lines.append(_("Left out, and not sent: %s.") % ", ".join(left_out))
    messages.success(request, " ".join(lines))
    return redirect("offer-list", auction.pk)
