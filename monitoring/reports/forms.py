from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.tables import Number, Scaled
from core.web.figure_forms import TypedFigure
from core.web.forms import TextField, UploadField
from monitoring.decades.models import Period
from monitoring.reports.objections import NEW_TELEMETRY
from monitoring.rules.pay import AllottedHour
from monitoring.units.selectors import units_in_full


def _yes_or_no(label: Any, yes: Any, no: Any) -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        label=label, choices=[("yes", yes), ("no", no)], coerce="yes".__eq__, widget=forms.RadioSelect
    )


def key_of(hour: AllottedHour) -> str:
    return f"{hour.hour.date}/{hour.hour.hour}/{hour.service}/{hour.unit}"


class DecisionForm(forms.Form):
    hours = forms.MultipleChoiceField(label=_("Hours"), required=False)
    all_undecided = forms.BooleanField(label=_("All the hours that are still undecided"), required=False)
    is_provided = _yes_or_no(_("Decision"), _("Provided"), _("Not provided"))
    reason = TextField(label=_("Reason"), max_length=1000)

    def __init__(self, *args: Any, hours: list[AllottedHour], **options: Any) -> None:
        super().__init__(*args, **options)
        self.known = {key_of(each): each for each in hours}
        self.fields["hours"].choices = [(key, key) for key in self.known]  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        chosen = [self.known[key] for key in data.get("hours", ())]
        if data.pop("all_undecided", False):
            chosen += [each for each in self.known.values() if each.is_provided is None]
        return data | {"hours": [each.place for each in chosen]}


class PenaltyForm(forms.Form):
    unit = forms.ChoiceField(label=_("Unit"))
    amount = TypedFigure(
        Scaled(2, Number(minimum=-(10**12))),
        label=_("Sum, UAH"),
        help_text=_("A negative sum takes a wrong entry back."),
    )
    reason = TextField(label=_("Reason"), max_length=1000)

    def __init__(self, *args: Any, period: Period, **options: Any) -> None:
        super().__init__(*args, **options)
        codes = period.provider.reserve_units.values_list("code", "code")
        self.fields["unit"].choices = list(codes)  # type: ignore[attr-defined]


class ObjectionForm(forms.Form):
    grounds = TextField(label=_("Which hours you object to, and why"), rows=5)
    file = UploadField(
        NEW_TELEMETRY,
        label=_("New telemetry"),
        help_text=_("If the objection is upheld, it replaces what is stored for the same time."),
        required=False,
    )
    unit = forms.ChoiceField(label=_("The telemetry is of"), required=False)

    def __init__(self, *args: Any, period: Period, **options: Any) -> None:
        super().__init__(*args, **options)
        self.targets, choices = {}, []
        for unit in units_in_full().filter(provider=period.provider_id):
            blocks = list(unit.blocks.all())
            named = [(block.pk, block.code, f"{unit} / {block}") for block in blocks]
            whole = [(unit.pk, "", f"{unit}: {_('A sheet for each block')}")] if len(blocks) > 1 else []
            for key, code, label in (*named, *whole):
                self.targets[str(key)] = {"unit": unit.code, "block": code}
                choices.append((str(key), label))
        self.fields["unit"].choices = choices if len(choices) == 1 else [("", "—"), *choices]  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        return self.cleaned_data | self.targets.get(self.cleaned_data.get("unit", ""), {})


class AnswerForm(forms.Form):
    upholds = _yes_or_no(_("Decision"), _("Uphold the objection"), _("Reject the objection"))
    answer = TextField(label=_("Reason"))


class SeenForm(forms.Form):
    seen = forms.CharField(widget=forms.HiddenInput)


class AgreementForm(forms.Form):
    serial = forms.IntegerField(widget=forms.HiddenInput)
