from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.files.kinds import DOCUMENT
from core.tables import MWH_UNITS, Number, Scaled
from core.web.figure_forms import TypedFigure
from core.web.forms import TextField, UploadField
from curtailment.months.proposals import Proposal

_parse_mwh = Scaled(6, Number(maximum=10**7, units=MWH_UNITS))


class ClaimForm(forms.Form):
    """It has a field for each command, named by its id."""

    explanation = TextField(label=_("Why your own figures differ"), required=False)
    evidence = UploadField(DOCUMENT, label=_("Evidence for your own figures"), multiple=True, required=False)

    def __init__(self, *args: Any, proposed: Sequence[Proposal], **options: Any) -> None:
        super().__init__(*args, **options)
        self.proposed = proposed
        for each in proposed:
            field = self.fields[str(each.command.pk)] = TypedFigure(
                _parse_mwh,
                label=str(each.command),
                required=each.estimate is None and not each.command.force_majeure,
                error_messages={
                    "required": _("There is no estimate, so give your own figure, of 0 or more.")
                },
            )
            field.widget.attrs |= {"aria-label": f"{_('Your own figure, MWh')}: {each.command}", "size": 7}

    def rows(self) -> Iterator[tuple[Proposal, forms.BoundField]]:
        return ((each, self[str(each.command.pk)]) for each in self.proposed)


class DecisionForm(forms.Form):
    claims = forms.Field(label=_("Claims"), widget=forms.MultipleHiddenInput, required=False)
    remarks = TextField(label=_("Remarks"), help_text=_("Needed to return a claim."), required=False)

    def clean_claims(self) -> list[Any]:
        return [forms.UUIDField().clean(each) for each in self.cleaned_data["claims"] or ()]


class ReasonForm(forms.Form):
    reason = TextField(label=_("Reason"), max_length=500)
