from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.accounts.roles import Permission
from core.web.access import Request, page
from core.web.figure_forms import TypedFigure
from core.web.form_page import service_page
from core.web.forms import DayField
from monitoring.policy.models import LENGTHS, CheckPolicy, TermLengths
from monitoring.policy.services import set_checks, set_terms
from monitoring.rules.notes import all_notes

TermsForm = type("TermsForm", (forms.Form,), forms.fields_for_model(TermLengths, LENGTHS))


class ChecksForm(forms.Form):
    first_date = DayField(label=gettext_lazy("In force from"))
    first_after_seconds = forms.IntegerField(label=gettext_lazy("First check after the command, s"))
    every_seconds = forms.IntegerField(label=gettext_lazy("Between checks, s"))
    averaging_seconds = forms.IntegerField(label=gettext_lazy("Averaging time, s"))
    tolerance_percent = TypedFigure(label=gettext_lazy("Tolerance, per cent of nominal power"))


@page(Permission.SEE_CASES)
def rules_page(request: Request) -> HttpResponse:
    terms = TermsForm(initial=vars(TermLengths.load()))
    context = {"notes": all_notes(), "terms": terms, "policies": CheckPolicy.objects.reverse()}
    return render(request, "monitoring/rules.html", context)


@page(Permission.ADMINISTER)
def terms_page(request: Request) -> HttpResponse:
    return service_page(
        request,
        TermsForm,
        set_terms,
        back="monitoring-rules",
        title=_("Terms, in working days"),
        intro=_("A change is for terms that start from now on."),
        submit=_("Save"),
        initial=vars(TermLengths.load()),
    )


@page(Permission.ADMINISTER)
def checks_page(request: Request) -> HttpResponse:
    latest = CheckPolicy.objects.last()
    return service_page(
        request,
        ChecksForm,
        set_checks,
        back="monitoring-rules",
        title=_("Checks of manual reserves"),
        submit=_("Save"),
        initial=latest and vars(latest) | {"first_date": None},
    )
