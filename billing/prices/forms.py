from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from billing.prices.models import DayAhead
from billing.prices.tables import parse_market_price
from core.layouts.table_fields import PastedField, TableFile
from core.web.figure_forms import QuestionedForm, TypedFigure
from core.web.forms import DayField

_DECADE_HINT = _("A decade starts on day 1, 11 or 21.")


def _source() -> forms.CharField:
    return forms.CharField(
        label=_("Source"), max_length=300, help_text=_("The document or page that gives it.")
    )


class GasCapForm(QuestionedForm):
    first_date = DayField(label=_("In force from"), help_text=_DECADE_HINT)
    value = TypedFigure(
        label=_("Gas price cap, UAH/m³"),
        help_text=_(
            "The special-obligation price without VAT, with the transport tariff and capacity factor."
        ),
    )
    source = _source()


class VatForm(QuestionedForm):
    first_date = DayField(label=_("In force from"))
    value = TypedFigure(label=_("VAT rate, per cent"))
    source = _source()


class DayAheadForm(QuestionedForm):
    first_date = DayField(label=_("The decade's first day"), help_text=_DECADE_HINT)
    price = TypedFigure(
        parse_market_price,
        label=_("Day-ahead price, UAH/MWh"),
        help_text=_("Leave it empty to compute it from the imported hours."),
        required=False,
    )
    source = _source()

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not self.errors and data["price"] is None:
            row = DayAhead.objects.filter(first_date=data["first_date"]).first()
            if not (row and row.trades):
                self.add_error("price", _("Type the price, or import the decade's hours first."))
        return data


class TradesForm(forms.Form):
    tables = TableFile(
        _("Files"),
        multiple=True,
        help_text=_(
            "Columns: date, hour, price, volume. The Market Operator's daily files work as they are."
        ),
    )
    pasted = PastedField()
    day = DayField(
        label=_("Date"),
        required=False,
        help_text=_("For a single table with no date column. Otherwise each file's name must hold its date."),
    )

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        sources = [(file.name, file.read()) for file in data.get("tables", ())]
        return {
            "sources": sources + ([("", data["pasted"])] if data.get("pasted", "").strip() else []),
            "day": data.get("day"),
        }
