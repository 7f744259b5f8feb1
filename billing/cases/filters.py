"""Choosing a company and a period, for the lists that span every kind of case."""

from datetime import date
from typing import Any
from uuid import UUID

from django import forms
from django.http import Http404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from core.accounts.models import User
from core.api import fields
from core.rules.field_checks import invalid
from core.web.forms import DayField
from providers.register.models import Provider


def company_in_view(user: User, asked: UUID | None) -> UUID | None:
    """Staff see the company that they ask for, or all. Others see only their own."""
    if user.is_operator:
        return asked
    if user.company_id is None or asked not in (None, user.company_id):
        raise Http404
    return user.company_id


def require_period(since: date, until: date) -> None:
    if until < since:
        raise invalid("until", gettext("The period ends before it starts."))


class CompanyFilter(forms.Form):
    company = forms.ModelChoiceField(
        Provider.objects.order_by("name"), label=_("Company"), empty_label=_("All"), required=False
    )

    def __init__(self, user: User, query: Any, **defaults: Any) -> None:
        super().__init__(defaults | {name: value for name, value in query.items() if value})
        self.user = user
        if not user.is_operator:
            del self.fields["company"]

    def chosen(self) -> dict[str, Any]:
        """For a valid form: its values, with the company as `company_id`."""
        values = dict(self.cleaned_data)
        company = values.pop("company", None)
        return values | {"company_id": company_in_view(self.user, company and company.pk)}


class PeriodFilter(CompanyFilter):
    since = DayField(label=_("From"))
    until = DayField(label=_("To"))

    def clean(self) -> None:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and until < since:
            self.add_error("until", _("The period ends before it starts."))


class CompanyQuery(serializers.Serializer):
    company = serializers.UUIDField(required=False, help_text="For staff. A company sees only its own.")


class PeriodQuery(CompanyQuery):
    since = fields.DayField()
    until = fields.DayField(help_text="Included.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        require_period(attrs["since"], attrs["until"])
        return attrs


def in_view(user: User, query: dict[str, Any]) -> dict[str, Any]:
    """A parsed query, with its company as `company_id`."""
    rest = {name: value for name, value in query.items() if name != "company"}
    return rest | {"company_id": company_in_view(user, query.get("company"))}
