from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.files.kinds import DOCUMENT
from core.web.forms import DayField, TextField, UploadField
from providers.register.models import Unit
from providers.register.selectors import current_declarations


class _UnitsField(forms.ModelMultipleChoiceField):
    def label_from_instance(self, unit: Any) -> str:
        return f"{unit.code} · {unit.station.name} · {unit.provider.name}"


class CrossSectionForm(forms.Form):
    name = forms.CharField(label=_("Cross-section's name"), max_length=200)
    units = _UnitsField(
        Unit.objects.select_related("station", "provider"),
        label=_("Units able to relieve it"),
        widget=forms.CheckboxSelectMultiple,
    )


class PauseForm(forms.Form):
    reason = TextField(label=_("Reason"), required=False)


class GasContractForm(forms.Form):
    unit = forms.ModelChoiceField(Unit.objects.none(), label=_("Unit"), empty_label=None)
    number = forms.CharField(label=_("Contract number"), max_length=100)
    first_date = DayField(label=_("First day"))
    last_date = DayField(label=_("Last day"))
    volume_m3 = forms.IntegerField(
        label=_("Volume, m³"), help_text=_("If the contract serves several units, give this unit's share.")
    )
    document = UploadField(DOCUMENT, label=_("Copy of the contract"), required=False)

    def __init__(self, *args: Any, company_id: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        field: Any = self.fields["unit"]
        declared = current_declarations().filter(is_retired=False).values("unit")
        field.queryset = Unit.objects.filter(provider=company_id, pk__in=declared)
