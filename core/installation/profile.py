"""The operator's own details, in the pages and in the API."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.installation.models import OperatorProfile
from core.installation.services import CODE_CHECKS, PROFILE_FIELDS, update_profile
from core.web.access import Request, page
from core.web.form_page import form_page

# Codes are often pasted in groups, with spaces that the service takes out.
_LONGEST_TYPED_CODE = 60


class ProfileForm(forms.Form):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial = forms.model_to_dict(OperatorProfile.load())
        widgets: dict[str, Any] = {"auction_contacts": forms.Textarea({"rows": 3})}
        self.fields = forms.fields_for_model(OperatorProfile, PROFILE_FIELDS, widgets=widgets)
        self.fields["name"].required = True
        for name in CODE_CHECKS:
            label = self.fields[name].label
            self.fields[name] = forms.CharField(label=label, required=False, max_length=_LONGEST_TYPED_CODE)


class OperatorProfileSerializer(serializers.ModelSerializer):
    class Meta:
        model = OperatorProfile
        fields = PROFILE_FIELDS
        extra_kwargs = {name: {"max_length": _LONGEST_TYPED_CODE} for name in CODE_CHECKS}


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


class ProfileEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL, "PATCH": Permission.ADMINISTER}
    serializer_class = OperatorProfileSerializer

    def get(self, request: ApiRequest) -> Response:
        """The operator's details, as announcements and acts take them."""
        return Response(self.get_serializer(OperatorProfile.load()).data)

    def patch(self, request: ApiRequest) -> Response:
        """Change some of the operator's details."""
        values = self.parse(self.serializer_class, partial=True)
        return Response(
            self.get_serializer(update_profile(values=values, actor=request.user, now=timezone.now())).data
        )
