from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.installation.models import OperatorProfile
from core.installation.profile import CODE_CHECKS, LONGEST_TYPED_CODE, PROFILE_FIELDS, update_profile
from core.web.access import Request, page
from core.web.form_page import form_page


class ProfileForm(forms.Form):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial = forms.model_to_dict(OperatorProfile.load())
        widgets: dict[str, Any] = {"auction_contacts": forms.Textarea({"rows": 3})}
        self.fields = forms.fields_for_model(OperatorProfile, PROFILE_FIELDS, widgets=widgets)
        self.fields["name"].required = True
        for name in CODE_CHECKS:
            label = self.fields[name].label
            self.fields[name] = forms.CharField(label=label, required=False, max_length=LONGEST_TYPED_CODE)


@page(Permission.SEE_ALL)
def show_profile(request: Request) -> HttpResponse:
    return render(request, "settings/profile.html", {"form": ProfileForm()})


@page(Permission.ADMINISTER)
def edit_profile(request: Request) -> HttpResponse:
    def save(values: dict[str, Any]) -> str:
        update_profile(values=values, actor=request.user, now=timezone.now())
        return "operator-settings"

    return form_page(
        request,
        ProfileForm,
        act=save,
        title=_("Operator's details"),
        intro=_(
            "An auction needs only the name. An act also needs the EDRPOU code, IBAN, address and signer. "
            "Documents that are already issued stay as they are."
        ),
        submit=_("Save"),
        done=_("The operator's details are saved."),
        back="operator-settings",
    )
