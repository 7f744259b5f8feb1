from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from auctions.offers.reasons import in_readers_language
from auctions.paper import desk, events, forms, opening, selectors
from auctions.paper.models import Envelope, State
from auctions.paper.sheets import sheet_faults
from auctions.web.frame import render_tab
from core.accounts.roles import ANYONE, Permission, allows
from core.audit.selectors import timeline
from core.rules import formats
from core.rules.plant import Fuel
from core.web.access import Request, page
from core.web.form_page import form_page

officer_page = page(Permission.RUN_AUCTIONS)


def _desk_url(auction_id: UUID) -> str:
    return reverse("paper-desk", args=[auction_id])


def _envelope_url(envelope: Envelope) -> str:
    return reverse("envelope", args=[envelope.auction_id, envelope.pk])


@page(ANYONE)
def desk_page(request: Request, id: UUID) -> HttpResponse:
    reader, now = request.user, timezone.now()
    auction = selectors.find_paper_auction(reader, id)
    envelopes = list(selectors.visible_envelopes(auction, reader=reader, now=now))
    is_working = allows(reader, Permission.RUN_AUCTIONS) and not (auction.opened_at or auction.cancelled_at)
    context = {
        "auction_day": selectors.auction_day(auction),
        "envelopes": in_readers_language(auction, {each: each.rejection for each in envelopes}).items(),
        "representatives": selectors.visible_representatives(auction, reader=reader),
        "recordings": auction.recordings.select_related("file") if allows(reader, Permission.SEE_ALL) else [],
        "may_read_protocol": selectors.may_read_protocol(auction, reader=reader, now=now),
        "is_working": is_working,
        "is_registering": is_working and not any(envelope.opened_at for envelope in envelopes),
        "blockers": is_working and opening.finish_blockers(auction),
    }
    return render_tab(request, auction, "auctions/paper/desk.html", context, tab="envelopes")


@officer_page
def new_representative(request: Request, id: UUID) -> HttpResponse:
    auction = selectors.find_paper_auction(request.user, id)

    def act(answers: dict[str, Any]) -> str:
        desk.register_representative(auction=auction, actor=request.user, now=timezone.now(), **answers)
        return _desk_url(id)

    return form_page(
        request, forms.RepresentativeForm, act=act, title=_("Register a representative"),
        submit=_("Register the representative"), done=_("The representative is registered."), back=_desk_url(id),
    )  # fmt: skip


@officer_page
def new_envelope(request: Request, id: UUID, representative_id: UUID) -> HttpResponse:
    auction = selectors.find_paper_auction(request.user, id)
    person = get_object_or_404(auction.representatives, pk=representative_id)

    def act(answers: dict[str, Any]) -> str:
        desk.register_envelope(representative=person, actor=request.user, now=timezone.now(), **answers)
        return _desk_url(id)

    return form_page(
        request, forms.EnvelopeForm, act=act, title=_("Take an envelope from %s") % person,
        intro=_("It must be sealed, and marked with the company and the unit. It replaces the unit's earlier envelope."),
        submit=_("Register the envelope"), done=_("The envelope is registered."), back=_desk_url(id), representative=person,
    )  # fmt: skip


@officer_page
def take_back(request: Request, id: UUID, envelope_id: UUID) -> HttpResponse:
    envelope = selectors.find_envelope(request.user, id, envelope_id)

    def act(_answers: object) -> str:
        desk.take_back(envelope=envelope, actor=request.user, now=timezone.now())
        return _desk_url(id)

    return form_page(
        request, act=act, title=_("Give back envelope %s") % envelope, submit=_("Give it back"), back=_desk_url(id),
        intro=_("The unit will have no offer unless a new envelope is handed in."),
    )  # fmt: skip


@officer_page
def open_envelope(request: Request, id: UUID, envelope_id: UUID) -> HttpResponse:
    envelope = selectors.find_envelope(request.user, id, envelope_id)

    def act(answers: dict[str, Any]) -> str:
        opening.open_envelope(envelope=envelope, actor=request.user, now=timezone.now(), **answers)
        return _desk_url(id)

    return form_page(
        request, forms.ConditionForm, act=act, title=_("Open envelope %s") % envelope, back=_desk_url(id),
        intro=_("Show it to those present before you open it. Once one is opened, no more envelopes can be registered."),
        submit=_("Note it as shown and opened"),
    )  # fmt: skip


@officer_page
def enter(request: Request, id: UUID, envelope_id: UUID) -> HttpResponse:
    envelope, actor = selectors.find_envelope(request.user, id, envelope_id), request.user
    sheet = (
        None
        if request.method == "POST"
        else opening.read_sheet(envelope=envelope, actor=actor, now=timezone.now())
    )

    def act(answers: dict[str, Any]) -> str:
        form, code = (
            forms.SheetForm(request.POST, request.FILES, envelope=envelope, sheet=None),
            envelope.unit.code,
        )
        form.full_clean()
        steps = form.steps_of([code]).get(code, [])
        facts = {name: answers[name] for name in ("fuel", *form.MARKS)}
        opening.enter_sheet(envelope=envelope, steps=steps, actor=actor, now=timezone.now(), **facts)
        return _envelope_url(envelope)

    return form_page(
        request, forms.SheetForm, act=act, title=_("Enter envelope %s") % envelope, submit=_("Save the content"),
        intro=_("Enter the sheet exactly as it is written, even where it breaks a rule. A second officer then checks it."),
        back=_desk_url(id), template="auctions/paper/enter.html", envelope=envelope, sheet=sheet,
    )  # fmt: skip


@officer_page
def envelope_page(request: Request, id: UUID, envelope_id: UUID) -> HttpResponse:
    """What was entered, for a second officer to compare with the paper and confirm."""
    envelope, actor = selectors.find_envelope(request.user, id, envelope_id), request.user
    sheet = opening.read_sheet(envelope=envelope, actor=actor, now=timezone.now())
    faults = sheet_faults(envelope, sheet) if sheet else []

    def act(answers: dict[str, Any]) -> str:
        opening.confirm_sheet(envelope=envelope, actor=actor, now=timezone.now(), **answers)
        return _desk_url(id)

    context = {
        "envelope": envelope,
        "rejection": in_readers_language(envelope.auction, {envelope: envelope.rejection})[envelope],
        "sheet": sheet,
        "fuel": sheet and Fuel(sheet.fuel).label,
        "faults": faults,
        "may_confirm": sheet
        and envelope.state == State.ENTERED
        and envelope.entered_by != actor
        and not faults,
        "timeline": [entry for entry in timeline(envelope) if entry.event != events.READ.code],
    }
    return form_page(
        request, forms.ConfirmationForm, act=act, title=_("Envelope %s") % envelope, back=_desk_url(id),
        submit=_("It matches the sheet: confirm"), done=_("The content is confirmed."),
        template="auctions/paper/envelope.html", context=context,
    )  # fmt: skip


@officer_page
def reject(request: Request, id: UUID, envelope_id: UUID) -> HttpResponse:
    envelope = selectors.find_envelope(request.user, id, envelope_id)

    def act(answers: dict[str, Any]) -> str:
        opening.reject_envelope(envelope=envelope, actor=request.user, now=timezone.now(), **answers)
        return _desk_url(id)

    return form_page(
        request, forms.RejectionForm, act=act, title=_("Reject envelope %s") % envelope, back=_desk_url(id),
        intro=_("If the sheet can be read, enter it first, so that an appeal can reinstate the offer."),
        submit=_("Reject the envelope"),
    )  # fmt: skip


@officer_page
def new_recording(request: Request, id: UUID) -> HttpResponse:
    auction = selectors.find_paper_auction(request.user, id)

    def act(answers: dict[str, Any]) -> str:
        opening.attach_recording(auction=auction, actor=request.user, now=timezone.now(), **answers)
        return _desk_url(id)

    return form_page(
        request, forms.RecordingForm, act=act, title=_("Attach the recording"), submit=_("Attach the recording"),
        intro=_("Only staff can download it. The protocol names the file and its digest."), back=_desk_url(id),
    )  # fmt: skip


@officer_page
def finish(request: Request, id: UUID) -> HttpResponse:
    auction = selectors.find_paper_auction(request.user, id)

    def act(answers: dict[str, Any]) -> str:
        opening.finish_opening(auction=auction, actor=request.user, now=timezone.now(), **answers)
        return reverse("results", args=[id])

    intro = _(
        "Tell those present that the results are due on %s. After this, an envelope changes only by an appeal."
    )
    return form_page(
        request, forms.FinishForm, act=act, title=_("Finish the opening"), submit=_("Finish and clear"),
        intro=intro % formats.clock(auction.results_at or auction.gate[1]), back=_desk_url(id),
        done=_("The opening is finished, and the offers are cleared."),
    )  # fmt: skip
