from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.layouts.table_page import TableForm
from core.web.figure_forms import TypedFigure
from core.web.forms import InstantField, TextField
from curtailment.rules.tables import parse_kw
from curtailment.units.models import Technology
from curtailment.units.selectors import units_in_service


def _bids_exhausted() -> forms.BooleanField:
    return forms.BooleanField(
        label=_("Downward bids were exhausted"),
        help_text=_(
            "You state that all balancing service providers' downward bids were accepted first (clause 4.18.3)."
        ),
        required=False,
    )


class OrderForm(forms.Form):
    starts_at = InstantField(label=_("Start time"))
    ends_at = InstantField(label=_("End time"))
    limit = TypedFigure(parse_kw, label=_("Limit, kW"), required=False)
    limit_percent = forms.IntegerField(
        label=_("Or the limit in % of installed power"), min_value=0, max_value=100, required=False,
        widget=forms.NumberInput({"class": "w-auto"}),
    )  # fmt: skip
    bids_exhausted = _bids_exhausted()
    force_majeure = forms.BooleanField(
        label=_("Force majeure"),
        help_text=_("No compensation is then paid (clause 4.18.12)."),
        required=False,
    )


class CommandForm(OrderForm):
    note = TextField(label=_("Note"), rows=2, max_length=500, required=False)
    technologies = forms.MultipleChoiceField(
        label=_("All units of a technology"),
        choices=Technology,
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    units = forms.MultipleChoiceField(
        label=_("Single units"), widget=forms.CheckboxSelectMultiple, required=False
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        known = units_in_service().values_list("code", "name", "provider__name")
        choices = [(names[0], " · ".join(names)) for names in known]
        self.fields["units"].choices = choices  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        if not (self.cleaned_data.get("units") or self.cleaned_data.get("technologies")):
            self.add_error("units", _("Choose at least one unit."))
        return self.cleaned_data


class ReasonForm(forms.Form):
    for_all = forms.BooleanField(
        label=_("For all units that were given this command together"), required=False
    )
    reason = TextField(label=_("Reason"), rows=2, max_length=500)


class ChangeForm(ReasonForm, OrderForm):
    applies_from = InstantField(
        label=_("The change applies from"),
        help_text=_("For a new limit while the command runs. If empty, the whole command is corrected."),
        required=False,
    )

    field_order = [*OrderForm.base_fields, "applies_from"]

    def clean(self) -> dict[str, Any]:
        """Only what was changed, so that each unit of many keeps the rest of its own."""
        changed = {name: value for name, value in self.cleaned_data.items() if name in self.changed_data}
        return changed | {"reason": self.cleaned_data.get("reason", "")}


class FailureForm(forms.Form):
    failed_at = InstantField(label=_("Time"))
    cause = TextField(label=_("Cause of the failure"), max_length=500)


class LogForm(TableForm):
    bids_exhausted = _bids_exhausted()
