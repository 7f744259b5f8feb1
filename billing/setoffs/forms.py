from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from billing.setoffs.selectors import DueDebt
from core.rules import formats
from core.tables import PRICE_UNITS, Number, Scaled
from core.web.figure_forms import TypedFigure


class ProposalForm(forms.Form):
    operators_debt = forms.TypedChoiceField(label=_("The operator's debt"), widget=forms.RadioSelect)
    companys_debt = forms.TypedChoiceField(label=_("The company's debt"), widget=forms.RadioSelect)
    amount = TypedFigure(
        Scaled(2, Number(units=PRICE_UNITS)),
        label=_("Amount with VAT, UAH"),
        required=False,
        help_text=_("Leave it empty to set off the whole of the smaller debt."),
    )

    def __init__(self, *args: Any, debts: Sequence[DueDebt], **options: Any) -> None:
        super().__init__(*args, **options)
        for name, is_operators in (("operators_debt", True), ("companys_debt", False)):
            own = {str(debt.case.pk): debt for debt in debts if debt.is_operators_debt == is_operators}
            field: Any = self.fields[name]
            field.choices = [(key, f"{debt.case}: {formats.uah(debt.amount)} ₴") for key, debt in own.items()]
            field.coerce = {key: debt.case for key, debt in own.items()}.get
            field.initial = next(iter(own)) if len(own) == 1 else None


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=300)
