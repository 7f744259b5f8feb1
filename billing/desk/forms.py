from collections.abc import Iterator, Sequence
from typing import Any
from uuid import UUID

from django import forms
from django.utils.translation import gettext_lazy as _

from billing.cases.filters import PeriodFilter
from billing.cases.kinds import Kind
from billing.desk.selectors import Row
from billing.desk.services import Paid
from billing.payments.account import Stage
from billing.signatures.forms import OutsideCheckForm, PaperForm, SignerForm
from core.signatures.kinds import SIGNATURE
from core.systems.packages import system_of
from core.systems.selectors import systems_on
from core.web.forms import DayField, UploadField

STAGES = [choice for choice in Stage.choices if choice[0] != Stage.NO_AWARDS]


class DeskFilter(PeriodFilter):
    since = DayField(label=_("From"), required=False)
    until = DayField(label=_("To"), required=False)
    stage = forms.ChoiceField(label=_("Stage"), required=False, choices=[("", _("All unfinished")), *STAGES])

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        shown = {None, *systems_on()}
        kinds = [(code, kind.title) for code, kind in Kind.known.items() if system_of(kind) in shown]
        if len(kinds) > 1:
            self.fields["kind"] = forms.ChoiceField(
                label=_("Kind of act"), required=False, choices=[("", _("All")), *kinds]
            )


class _Ticked(forms.Field):
    """What is no longer listed is the service's to refuse, by name."""

    widget = forms.MultipleHiddenInput
    default_error_messages = {"required": _("Tick at least one.")}

    def to_python(self, value: Any) -> list[UUID]:
        try:
            return [UUID(each) for each in value or ()]
        except ValueError:
            raise forms.ValidationError(self.error_messages["required"]) from None


class BatchForm(forms.Form):
    chosen = _Ticked()

    def __init__(self, *args: Any, listed: Sequence[Any], **options: Any) -> None:
        super().__init__(*args, **options)
        self.listed = listed

    def is_ticked(self, key: UUID) -> bool:
        return not self.is_bound or str(key) in (self["chosen"].data or ())

    def rows(self) -> Iterator[tuple[Any, ...]]:
        return ((each, self.is_ticked(each.pk)) for each in self.listed)


class FilesForm(BatchForm):
    uploads = UploadField(
        SIGNATURE,
        multiple=True,
        label=_("Signature files"),
        help_text=_("One for each act, or a ZIP of them. Their names don't matter."),
    )


class PaperCopiesForm(BatchForm, SignerForm):
    signed_date = PaperForm.base_fields["signed_date"]


class ChecksForm(BatchForm):
    note = OutsideCheckForm.base_fields["note"]


class PaymentsForm(BatchForm):
    """Each debt's sum comes back as it was shown, so that no other is recorded."""

    paid_date = DayField(label=_("Paid on"))
    reference = forms.CharField(
        label=_("Payment order's number"),
        max_length=100,
        required=False,
        help_text=_("For the debts that have no number of their own above."),
    )

    def rows(self) -> Iterator[tuple[Row, bool, str]]:
        for row in self.listed:
            yield row, self.is_ticked(row.case.pk), self.data.get(f"reference-{row.case.pk}", "")

    def clean(self) -> None:
        payments = []
        for case in dict.fromkeys(self.cleaned_data.get("chosen", ())):
            own = forms.CharField(max_length=100, required=False).clean(self.data.get(f"reference-{case}"))
            shown = forms.IntegerField().clean(self.data.get(f"sum-{case}"))
            payments.append(Paid(case, abs(shown), own or self.cleaned_data.get("reference", ""), shown < 0))
        if not all(each.reference for each in payments):
            self.add_error("reference", _("Give the number."))
        self.cleaned_data["payments"] = payments
