from uuid import UUID

from django import forms
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from balancing.escrow.positions import load_escrows
from balancing.guarantees.selectors import cover_on, live_instruments
from balancing.parties.forms import ReasonForm
from balancing.parties.models import Market
from balancing.parties.selectors import party_for
from balancing.standing import services
from balancing.standing.certificates import certificate_pdf, open_episodes
from balancing.standing.following import Check
from balancing.standing.models import Certificate
from core.accounts.roles import ANYONE, Permission
from core.files.views import download_stored
from core.rules import formats
from core.rules.trading_time import kyiv_date
from core.web.access import Request, page
from core.web.form_page import service_page
from core.web.paging import paginate


class DecisionForm(ReasonForm):
    declares = forms.TypedChoiceField(
        label=gettext_lazy("Decision"),
        choices=[
            ("1", gettext_lazy("Declare default")),
            ("0", gettext_lazy("Put the decision off for 2 working days")),
        ],
        coerce=lambda answer: answer == "1",
        widget=forms.RadioSelect,
    )
    field_order = ["declares"]


class LiftForm(ReasonForm):
    has_no_other_grounds = forms.BooleanField(
        label=gettext_lazy("The other grounds of clause 1.7.4 are absent")
    )


@page(ANYONE)
def defaulters_page(request: Request) -> HttpResponse:
    return render(
        request, "balancing/defaulters.html", {"page": paginate(request, open_episodes(), size=100)}
    )


@page(Permission.SEE_ALL)
def certificates_page(request: Request) -> HttpResponse:
    return render(
        request,
        "balancing/certificates.html",
        {"page": paginate(request, Certificate.objects.all(), size=20)},
    )


@page(Permission.SEE_ALL)
def certificate_page(request: Request, id: UUID) -> FileResponse:
    return download_stored(certificate_pdf(get_object_or_404(Certificate, pk=id), now=timezone.now()))


@page(Permission.SETTLE)
def decision_page(request: Request, id: UUID) -> HttpResponse:
    party = party_for(request.user, id)
    return service_page(
        request,
        DecisionForm,
        services.decide_on_default,
        {"party": party},
        back=party,
        title=f"{party.title}: {_('Decide whether to declare default')}",
        submit=_("Save"),
        intro=_("Default is public. The party is told of it, with your reason."),
        check_first=True,
    )


@page(Permission.SETTLE)
def lift_page(request: Request, id: UUID) -> HttpResponse:
    party, submit = party_for(request.user, id), _("Lift default")
    return service_page(
        request,
        LiftForm,
        services.lift_default,
        {"party": party},
        back=party,
        title=f"{party.title}: {submit}",
        submit=submit,
    )


@page(Permission.SETTLE)
def claim_page(request: Request, id: UUID) -> HttpResponse:
    party, submit, now = party_for(request.user, id), _("Use the guarantee"), timezone.now()
    debts = Check(Market.load(), now).to_claim(party.pk, load_escrows([party.pk], now=now)[party.pk])
    left = cover_on(kyiv_date(now), live_instruments([party.pk], since=kyiv_date(now))[party.pk])
    sums = _("Overdue and not yet claimed: %(debt)s UAH. The guarantee has %(left)s UAH left.")
    sums %= {"debt": formats.uah(sum(debts.values())), "left": formats.uah(left)}
    return service_page(
        request,
        forms.Form,
        services.use_guarantee,
        {"party": party},
        back=party,
        title=f"{party.title}: {submit}",
        submit=submit,
        intro=f"{sums} "
        + _(
            "The overdue debt is claimed from the instruments that expire first. Send each guarantor your demand, with the claim's payment purpose. It counts as paid once the special-regime account's statement shows it."
        ),
    )
