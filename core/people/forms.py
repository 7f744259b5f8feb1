from typing import Any

from allauth.account import forms as allauth
from allauth.mfa.webauthn import forms as webauthn
from django import forms
from django.conf import settings
from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.services import record
from core.db.locks import lock
from core.people import events
from core.people.members import roles_given_by
from core.people.services import request_language
from core.web.forms import TextField

_DUTIES = {
    Role.ADMINISTRATOR: _("does all of the operator's work, and manages staff and settings"),
    Role.REGISTRAR: _("reviews applications and keeps the Register"),
    Role.AUCTION_OFFICER: _("runs auctions and answers appeals"),
    Role.SETTLEMENT_OFFICER: _("checks acts and records payments"),
    Role.AUDITOR: _("reads cases and the audit log, and changes nothing"),
    Role.DISPATCHER: _("follows the schedule, and gives commands to reserves and green producers"),
    Role.PROVIDER_ADMIN: _("does all of the company's work, and manages colleagues"),
    Role.TRADER: _("submits offers and appeals"),
    Role.ACCOUNTANT: _("submits metering, fuel reports and acts"),
    Role.VIEWER: _("reads the company's cases, and changes nothing"),
}


def _name_field() -> forms.CharField:
    return forms.CharField(
        label=_("Full name"), max_length=200, widget=forms.TextInput({"autocomplete": "name"})
    )


class _Relabelled(forms.Form):
    """allauth's labels are in Title Case, and ours are sentences."""

    labels = {
        "remember": _("Stay signed in after closing the browser"),
        "oldpassword": _("Current password"),
        "password1": _("New password"),
        "password2": _("New password (again)"),
    }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name, field in self.fields.items():
            field.label = self.labels.get(name, field.label)


class SignInForm(_Relabelled, allauth.LoginForm):
    pass


class PasswordChangeForm(_Relabelled, allauth.ChangePasswordForm):
    pass


class SignupForm(allauth.SignupForm):
    name = _name_field()
    field_order = ["name", "email", "password1", "password2"]

    @transaction.atomic
    def try_save(self, request: HttpRequest) -> Any:
        # Asked again under the lock, since a double click sends the form twice.
        lock(self.cleaned_data["email"])
        self.validate_unique_email(self.cleaned_data["email"])
        return super().try_save(request)

    def signup(self, request: HttpRequest, user: User) -> None:
        user.name, user.language = self.cleaned_data["name"], request_language()
        user.save(update_fields=["name", "language"])
        details = {"role": user.role}
        record(events.ACCOUNT_CREATED, subject=user, actor=user, now=timezone.now(), details=details)


class AddKeyForm(webauthn.AddWebAuthnForm):
    name = forms.CharField(label=_("Key's name"), max_length=100, required=False)
    passwordless = forms.BooleanField(
        label=_("Sign in with this key alone, without a password"), required=False
    )


class RenameKeyForm(webauthn.EditWebAuthnForm):
    name = forms.CharField(label=_("Key's name"), max_length=100)


class NewPasswordForm(_Relabelled, allauth.ResetPasswordKeyForm):
    """allauth's two password fields, with its checks."""


class NewcomerForm(NewPasswordForm):
    name = _name_field()
    field_order = ["name"]


class AccountForm(forms.Form):
    name = _name_field()
    language = forms.ChoiceField(label=_("Language of pages and mail"), choices=settings.LANGUAGES)


class RoleForm(forms.Form):
    def __init__(self, *args: Any, actor: User, **options: Any) -> None:
        super().__init__(*args, **options)
        choices = [(role.value, f"{role.label} — {_DUTIES[role]}") for role in roles_given_by(actor)]
        self.fields["role"] = forms.ChoiceField(label=_("Role"), choices=choices, widget=forms.RadioSelect)


class InvitationForm(RoleForm):
    email = forms.EmailField(label=_("Email"))


class RemovalForm(forms.Form):
    reason = TextField(label=_("Reason"), required=False, max_length=500)


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("Token's name"), max_length=100, help_text=_("Say which program will use it.")
    )
    days = forms.IntegerField(label=_("Days until it expires"), min_value=1, max_value=366, initial=90)
    is_read_only = forms.BooleanField(label=_("Read-only"), required=False)
