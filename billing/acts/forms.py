from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from billing.acts.issuing import USUAL_REASON
from billing.signatures.forms import SignerForm


class IssueForm(SignerForm):
    """Shows only what this issuer may say of this act."""

    signer_authority = forms.CharField(
        label=_("The signer acts on the basis of"),
        help_text=_("As the act will read, in Ukrainian: “Статуту”, or “довіреності № 12 від 05.01.2027”."),
        max_length=200,
        required=False,
    )
    reason = forms.CharField(
        label=_("Reason for the correction"),
        help_text=_("The act states it."),
        max_length=500,
        required=False,
        initial=USUAL_REASON,
    )
    is_dated_at_period_end = forms.BooleanField(
        label=_("Date the act on the period's last day"), required=False
    )

    def __init__(self, *args: Any, names_signer: bool, corrects: bool, **options: Any) -> None:
        super().__init__(*args, **options)
        del self.fields["is_dated_at_period_end" if corrects else "reason"]
        for name in () if names_signer else ("signer_name", "signer_position", "signer_authority"):
            del self.fields[name]
