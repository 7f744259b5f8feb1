from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.files.kinds import DOCUMENT
from core.layouts.table_fields import PastedField, TableFile
from core.rules.plant import Fuel
from core.rules.refusals import Refusal
from core.web.figure_forms import QuestionedForm, TypedFigure
from core.web.forms import UploadField, show_refusal
from settlement.fuel.tables import daily_gas_text, read_daily_gas
from settlement.rules.evidence import Topic
from settlement.rules.explanation import measure

FIGURE_LABELS = {
    "quantity": _("Burned for the service (V), %(measure)s"),
    "heat_quantity": _("Burned for heat, %(measure)s"),
    "other_quantity": _("Used for other needs, %(measure)s"),
    "calorific_value": _("Weighted calorific value (K), kcal/%(measure)s"),
    "specific_consumption": _("Specific consumption of standard fuel (q), g/kWh"),
    "price": _("Price without VAT (P), UAH/%(measure)s"),
    "certified_quantity": _("Certified by the gas network operator, %(measure)s"),
}


class FuelForm(QuestionedForm):
    """Has the figures that the edition, the fuel and the kind of unit call for."""

    def __init__(self, *args: Any, fuel: Fuel, wanted: Mapping[str, bool], **options: Any) -> None:
        super().__init__(*args, **options)
        for name, label in FIGURE_LABELS.items():
            if name in wanted:
                self.fields[name] = TypedFigure(
                    label=label % {"measure": measure(fuel)}, required=wanted[name]
                )
        if "daily_quantities" in wanted:
            self.fields["daily_quantities"] = PastedField(
                label=_("Daily gas from form 3-ТЕХ, m³"),
                help_text=_(
                    "Only where the station is certified and the block isn't. Fill in or paste each day."
                ),
                rows=12,
            )
            self.fields["daily_file"] = TableFile(_("Or the same table as a file"))

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if "daily_quantities" in data:
            file, text = data.pop("daily_file", None), data["daily_quantities"]
            try:
                data["daily_quantities"] = (
                    read_daily_gas(file.read() if file else text) if file or text.strip() else {}
                )
            except Refusal as refusal:
                show_refusal(self, refusal, field="daily_quantities")
            else:
                # A browser forgets the file if the form comes back, so its rows go into the box.
                self.data = self.data.copy()  # type: ignore[attr-defined]
                self.data["daily_quantities"] = daily_gas_text(data["daily_quantities"]) if file else text
        return data


class StationFuelForm(FuelForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        del self.fields["confirm"]
        if certified := self.fields.get("certified_quantity"):
            certified.help_text = _("Needed if any block reports by form 3-ТЕХ.")


class EvidenceForm(forms.Form):
    documents = UploadField(DOCUMENT, multiple=True, label=_("Signed documents"))
    topics = forms.MultipleChoiceField(
        label=_("What they show"), choices=Topic.choices, widget=forms.CheckboxSelectMultiple
    )
    units = forms.MultipleChoiceField(label=_("For which units"), widget=forms.CheckboxSelectMultiple)
    fuel = forms.ChoiceField(label=_("Fuel"), widget=forms.RadioSelect)

    def __init__(self, *args: Any, units: Mapping[str, list[Fuel]], **options: Any) -> None:
        super().__init__(*args, **options)
        fuels = [fuel for fuel in Fuel if any(fuel in burned for burned in units.values())]
        for name, choices in (
            ("units", {code: code for code in units}),
            ("fuel", {fuel.value: fuel.label for fuel in fuels}),
        ):
            field: Any = self.fields[name]
            field.choices = choices
            if len(choices) == 1:
                self.initial[name] = list(choices)
