import json
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.layouts.table_page import TableForm
from core.web.figure_forms import TypedFigure
from core.web.forms import TextField
from curtailment.dispatch.repeated_hour import EitherInstant, TimesForm
from curtailment.log.models import ORDERED, Command
from curtailment.rules.tables import parse_kw
from curtailment.units.models import GreenUnit, Technology
from curtailment.units.selectors import chosen_units, units_in_service

_READ_BY_ALL = _("Every producer that this reaches reads it, so name no other company.")


def _bids_exhausted() -> forms.BooleanField:
    return forms.BooleanField(
        label=_("Downward bids were exhausted"),
        help_text=_(
            "You state that all balancing service providers' downward bids were accepted first (clause 4.18.3)."
        ),
        required=False,
    )


class OrderForm(TimesForm):
    starts_at = EitherInstant(label=_("Start time"))
    ends_at = EitherInstant(label=_("End time"))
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

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name in ("limit", "limit_percent"):
            self.fields[name].is_one_of_two = True  # type: ignore[attr-defined]


class CommandForm(OrderForm):
    note = TextField(label=_("Note"), help_text=_READ_BY_ALL, rows=2, max_length=500, required=False)
    technologies = forms.MultipleChoiceField(
        label=_("All units of a technology"),
        choices=Technology,
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    skips_busy = forms.BooleanField(
        label=_("Leave out units that already have a command then"), required=False
    )
    units = forms.MultipleChoiceField(
        label=_("Single units"), widget=forms.CheckboxSelectMultiple, required=False
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        known = units_in_service().order_by("provider__name", "code")
        choices = [
            (names[0], " · ".join(names)) for names in known.values_list("code", "name", "provider__name")
        ]
        self.fields["units"].choices = choices  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        if not (self.cleaned_data.get("units") or self.cleaned_data.get("technologies")):
            self.add_error("units", _("Choose at least one unit."))
        if [self.cleaned_data.get(name, "") for name in ("limit", "limit_percent")].count(None) == 2:
            self.add_error("limit", _("Give the limit either in kW or in per cent."))
        return super().clean()

    def chosen(self) -> list[GreenUnit]:
        return chosen_units(*(self.cleaned_data[name] for name in ("units", "technologies", "starts_at")))


class ReasonForm(forms.Form):
    for_all = forms.BooleanField(required=False)
    reason = TextField(label=_("Reason"), help_text=_READ_BY_ALL, rows=2, max_length=500)

    def __init__(self, *args: Any, alike: int, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["for_all"].label = _("For all units that were given this command together: %s") % alike
        if alike < 2:
            del self.fields["for_all"]


class ChangeForm(ReasonForm, OrderForm):
    applies_from = EitherInstant(
        label=_("The change applies from"),
        help_text=_("For a new limit while the command runs. If empty, the whole command is corrected."),
        required=False,
    )
    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    field_order = [*OrderForm.base_fields, "applies_from"]

    def __init__(self, *args: Any, command: Command, **options: Any) -> None:
        self.shown = {name: getattr(command, name) for name in ORDERED}
        seen = json.dumps(list(self.shown.values()), default=str)
        super().__init__(*args, initial=self.shown | {"limit": command.limit_kw, "seen": seen}, **options)

    def clean(self) -> dict[str, Any]:
        """Only what was changed, so that each unit of many keeps the rest of its own."""
        answers = super().clean()
        if answers.pop("seen", "") not in ("", self.initial["seen"]):
            raise forms.ValidationError(
                _("Someone has changed this command meanwhile. Go back, and open it again.")
            )
        return {name: value for name, value in answers.items() if value != self.shown.get(name)}


class FailureForm(TimesForm):
    failed_at = EitherInstant(label=_("Time"))
    cause = TextField(label=_("Cause of the failure"), max_length=500)


class LogForm(TableForm):
    bids_exhausted = _bids_exhausted()
