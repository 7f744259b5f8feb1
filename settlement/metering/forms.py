from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.layouts.dialog import carries_table
from core.layouts.table_fields import PastedField, TableFile, chosen_table
from core.web.figure_forms import QuestionedForm


class MeteringForm(QuestionedForm):
    source = forms.CharField(
        label=_("Source of the data"),
        max_length=300,
        help_text=_("The interval metering system that the readings come from."),
    )
    file = TableFile(
        _("Hourly output"),
        help_text=_("Columns: unit, date, hour, output. A table in kWh is converted once you confirm it."),
    )
    pasted = PastedField()

    def clean(self) -> dict[str, Any]:
        self.cleaned_data["table"] = chosen_table(
            self, "file", "pasted", required=not carries_table(self.data)
        )
        return self.cleaned_data


class StationMeteringForm(MeteringForm):
    file = TableFile(_("Station's output"), help_text=_("Columns: date, hour, output in MWh."))
    generation_file = TableFile(
        _("Blocks' generation"),
        is_one_of_two=False,
        help_text=_(
            "Columns: unit, date, hour, generation in MWh. Leave it out if the workbook above has this sheet."
        ),
    )
    generation_pasted = PastedField()

    def clean(self) -> dict[str, Any]:
        generation = chosen_table(self, "generation_file", "generation_pasted", required=False)
        return super().clean() | {"generation": generation}
