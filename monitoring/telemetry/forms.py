from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.web.forms import DayField, InstantField, UploadField
from monitoring.telemetry.services import TELEMETRY
from monitoring.units.forms import block_choices
from monitoring.units.models import ReserveUnit


class TelemetryForm(forms.Form):
    file = UploadField(TELEMETRY, label=_("Telemetry"))
    block = forms.ChoiceField(label=_("Block"), required=False)
    first_date = DayField(label=_("The day that the file is for"))
    last_date = DayField(label=_("The last day, if there are several"), required=False)
    replaces = forms.BooleanField(
        label=_("Replace what is stored for the same time"),
        help_text=_("Otherwise the file only fills gaps. Earlier versions are kept either way."),
        required=False,
    )

    def __init__(self, *args: Any, unit: ReserveUnit | None, **options: Any) -> None:
        super().__init__(*args, **options)
        if unit and len(unit.blocks.all()) > 1:
            self.fields["block"].choices = block_choices(unit, _("A sheet for each block"))  # type: ignore[attr-defined]
        else:
            del self.fields["block"]


class PushTokenForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=100)
    expires_at = InstantField(label=_("Valid until"))
