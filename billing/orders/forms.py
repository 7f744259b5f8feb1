from collections.abc import Collection, Iterator, Sequence
from typing import Any
from uuid import UUID

from django import forms
from django.utils.translation import gettext_lazy as _

from billing.orders.debts import Payable, seal
from core.tables import PRICE_UNITS, Number, Scaled
from core.web.figure_forms import TypedFigure
from core.web.forms import DayField


class _Debts(forms.Field):
    """Each value is a case's id and its debt's seal. One that is no longer listed is the service's to refuse."""

    widget = forms.MultipleHiddenInput

    def to_python(self, value: Any) -> dict[UUID, str]:
        try:
            return {UUID(case): mark for case, _dot, mark in (each.partition(".") for each in value or ())}
        except ValueError:
            raise forms.ValidationError(_("Choose at least one debt.")) from None


class OrderForm(forms.Form):
    cases = _Debts(label=_("Debts"), error_messages={"required": _("Choose at least one debt.")})
    date = DayField(label=_("Pay on"))
    funds = TypedFigure(
        Scaled(2, Number(units=PRICE_UNITS)),
        label=_("Funds available, UAH"),
        required=False,
        help_text=_("If they fall short, the chosen debts share them pro rata (8.4)."),
    )

    def __init__(self, *args: Any, debts: Sequence[Payable], **options: Any) -> None:
        super().__init__(*args, **options)
        self.debts = debts

    def rows(self) -> Iterator[tuple[Payable, str, bool]]:
        """Each debt, its box's value, and whether that is ticked. A flagged debt isn't, until the person ticks it."""
        sent: Collection[str] = [each.partition(".")[0] for each in self["cases"].data or ()]
        for debt in self.debts:
            is_ticked = str(debt.case.pk) in sent if self.is_bound else not debt.flags
            yield debt, f"{debt.case.pk}.{seal(debt)}", is_ticked


class CancelForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=300)
