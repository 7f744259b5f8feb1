from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from balancing.bank.services import assign_entry, book_statements, unmatched_entries
from balancing.escrow.models import Booking, Transfer
from balancing.parties.models import Market
from billing.bank.services import STATEMENT
from core.accounts.roles import Permission
from core.rules import formats
from core.rules.refusals import Fault
from core.web.access import Request, page
from core.web.form_page import form_page, service_page
from core.web.forms import DayField, UploadField
from core.web.paging import paginate

MOST_UNMATCHED = 20


class StatementsForm(forms.Form):
    statements = UploadField(
        STATEMENT,
        multiple=True,
        label=_("Statements of escrow accounts and of the special-regime account"),
        help_text=_(
            "camt.053, or a table of Raiffeisen, iBank 2, PrivatBank or PUMB. Up to 100 files at a time; one camt.053 may hold many accounts."
        ),
        required=False,
    )
    through_date = DayField(
        label=_("With these, all escrow accounts' statements are in up to"),
        help_text=_(
            "The check of a term waits for its last day, so that money sent in time never brings pre-default."
        ),
        required=False,
    )


@page(Permission.SEE_ALL)
def list_page(request: Request) -> HttpResponse:
    bookings = paginate(
        request, Booking.objects.select_related("created_by").prefetch_related("files"), size=20
    )
    context = {
        "market": Market.objects.first(),
        "page": bookings,
        "rows": [(each, list(map(Fault.from_json, each.refused))) for each in bookings],
        "unmatched": unmatched_entries()[:MOST_UNMATCHED],
    }
    return render(request, "balancing/statements.html", context)


@page(Permission.SETTLE)
def new_page(request: Request) -> HttpResponse:
    def act(data: dict[str, Any]) -> Booking:
        booking = book_statements(
            files=data["statements"],
            through_date=data["through_date"],
            actor=request.user,
            now=timezone.now(),
        )
        messages.success(
            request, gettext("Entries booked: %(new)s. Known already: %(known)s.") % vars(booking)
        )
        if booking.refused:
            messages.error(
                request,
                gettext("Some accounts were refused, so the day up to which all are booked stays as it was."),
            )
        return booking

    title = gettext("Book escrow statements")
    return form_page(
        request,
        StatementsForm,
        act=act,
        title=title,
        submit=gettext("Book the statement"),
        back="balancing-statements",
    )


class AssignForm(forms.Form):
    entry_id = forms.ChoiceField(
        label=_("The entry on the special-regime account"),
        choices=lambda: [
            (each.pk, f"{formats.day(each.date)} · {formats.uah(each.amount)} · {each.name} · {each.purpose}")
            for each in unmatched_entries().filter(amount__gt=0)[:MOST_UNMATCHED]
        ],
        widget=forms.RadioSelect,
    )


@page(Permission.SETTLE)
def assign_page(request: Request, id: UUID) -> HttpResponse:
    claim, submit = get_object_or_404(Transfer, pk=id), gettext("Recognise the guarantor's payment")
    intro = gettext(
        "For a payment that names no claim. Book its statement first. The claim takes the sum that came."
    )
    return service_page(
        request,
        AssignForm,
        assign_entry,
        {"claim": claim},
        back=claim,
        title=f"{claim}: {submit}",
        submit=submit,
        intro=intro,
        check_first=True,
    )
