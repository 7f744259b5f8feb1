from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from billing.bank.proposals import Proposal
from billing.bank.services import STATEMENT
from billing.rules.bank.books import Action, Certainty
from core.rules import formats
from core.web.forms import UploadField


class UploadForm(forms.Form):
    file = UploadField(
        STATEMENT,
        label=_("Bank statement"),
        help_text=_("camt.053, or a table of Raiffeisen, iBank 2, PrivatBank or PUMB."),
    )


class _Option(forms.ChoiceField):
    def valid_value(self, value: str) -> bool:
        """An option that has gone since the page was shown is the service's to explain."""
        return True


class ChoicesForm(forms.Form):
    """One list of options for each proposal."""

    seal = forms.CharField(widget=forms.HiddenInput)

    def __init__(
        self,
        *args: Any,
        proposals: Sequence[Proposal],
        seal: str,
        waits_if_doubtful: bool = False,
        **options: Any,
    ) -> None:
        super().__init__(*args, **options)
        self.proposals, self.current_seal = proposals, seal
        self.is_stale = self.is_bound and self.data.get("seal") != self.current_seal
        for each in proposals:
            waits = waits_if_doubtful and each.match.certainty != Certainty.SURE
            label = f"{formats.day(each.entry.date)}, {formats.uah(each.entry.amount)} {each.entry.counterparty.name}"
            self.fields[each.field] = _Option(
                label=label.strip(),
                widget=forms.Select({"aria-label": label, "class": "form-select-sm"}),
                choices=[(choice.option.key, choice.label) for choice in each.choices],
                initial=Action.KEEP.value if waits else each.match.proposal.key,
                required=False,
            )

    def groups(self) -> Iterator[tuple[str, list[tuple[Proposal, forms.BoundField]]]]:
        """By certainty, with what needs a person first. After a change, the new proposals replace the choices."""
        if self.is_stale:
            self.data = {each.field: self.fields[each.field].initial for each in self.proposals}
        for certainty in (Certainty.DOUBTFUL, Certainty.NONE, Certainty.SURE):
            if rows := [
                (each, self[each.field]) for each in self.proposals if each.match.certainty == certainty
            ]:
                yield certainty.value, rows

    def clean(self) -> dict[str, Any]:
        choices = {each.id: self.cleaned_data.get(each.field) for each in self.proposals}
        return {
            "seal": self.cleaned_data.get("seal"),
            "choices": {id: key for id, key in choices.items() if key},
        }
