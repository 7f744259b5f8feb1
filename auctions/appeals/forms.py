from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from auctions.appeals.models import Decision
from auctions.appeals.naming_form import NamingForm
from auctions.appeals.proposals import latest_result
from auctions.appeals.rulings import Changes, Mend
from auctions.awards.selectors import outcome_of
from auctions.details.models import Auction
from auctions.offers.selectors import standing_offers
from auctions.paper.forms import StepsForm, tab_separated
from auctions.results.reach import unreached
from auctions.results.services import correction_stands_since
from auctions.rules.steps import Step
from core.files.kinds import DOCUMENT
from core.rules.amounts import uah_text
from core.rules.plant import Fuel
from core.web.forms import InstantField, TextField, UploadField
from providers.register.models import LISTED
from providers.register.selectors import reserve_providers

LONGEST_TEXT = 20_000
PARTIES_ONLY = _("Only the provider and the operator can read it.")


def _attachments() -> UploadField:
    return UploadField(DOCUMENT, multiple=True, label=_("Attachments"), required=False)


def _answer() -> TextField:
    return TextField(
        label=_("Answer to the provider"), rows=6, max_length=LONGEST_TEXT, help_text=PARTIES_ONLY
    )


def _units(label: Any, help_text: Any = "") -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        label=label, help_text=help_text, required=False, widget=forms.CheckboxSelectMultiple
    )


class AppealForm(NamingForm):
    grounds = TextField(
        label=_("Grounds of the appeal"), rows=8, max_length=LONGEST_TEXT, help_text=PARTIES_ONLY
    )
    attachments = _attachments()

    field_order = ["grounds"]


class RecordedAppealForm(NamingForm):
    field_order = ["provider", "received_at", "grounds"]

    provider = forms.ModelChoiceField(
        reserve_providers(with_former=True).filter(standing__in=LISTED),
        label=_("Provider"),
        empty_label=_("Choose the provider"),
    )
    received_at = InstantField(label=_("When it reached the operator"))
    grounds = AppealForm.base_fields["grounds"]
    attachments = UploadField(DOCUMENT, multiple=True, label=_("The appeal as it came"))


class AnswerForm(forms.Form):
    decision = forms.ChoiceField(
        label=_("Decision on the appeal"),
        widget=forms.RadioSelect,
        choices=[
            (Decision.REJECTED, _("Reject it")),
            (Decision.UPHELD, _("Uphold it: the latest results have already put this right")),
        ],
    )
    answer = _answer()
    attachments = _attachments()

    def __init__(self, *args: Any, is_corrected: bool, **options: Any) -> None:
        super().__init__(*args, **options)
        if not is_corrected:
            self.fields["decision"] = forms.CharField(
                widget=forms.HiddenInput, initial=Decision.REJECTED.value
            )


class LetterForm(forms.Form):
    letter = TextField(
        label=_("Letter to the operator"), rows=5, max_length=LONGEST_TEXT, help_text=PARTIES_ONLY
    )
    attachments = _attachments()

    def __init__(self, *args: Any, needs_letter: bool, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["letter"].required = needs_letter


class ChangesForm(StepsForm):
    exclude = _units(_("Offers to exclude"))
    reinstate = _units(_("Offers to reinstate"))
    mend = _units(
        _("Mistyped paper offers to mend"),
        _("Give the whole offer below, as its sheet has it. For several offers, add a column for the unit."),
    )
    fuel = forms.ChoiceField(
        label=_("Fuel of the mended offers"),
        required=False,
        choices=lambda: [("", _("As entered")), *Fuel.choices()],
    )
    reason = TextField(
        label=_("Reason for the correction"),
        help_text=_("It is published at once, so it must not quote an offer that is still confidential."),
    )
    forfeit = _units(
        _("Excluded offers that also lose the hours that have passed"),
        _("Otherwise an hour that has begun keeps its award, and is paid. Nobody else gets such an hour."),
    )
    forfeit_ground = TextField(
        label=_("Ground for taking those hours away"),
        rows=2,
        required=False,
        help_text=_("It will be published."),
    )

    field_order = ["exclude", "reinstate", "mend", "fuel", "cells", "file", "forfeit", "forfeit_ground"]

    def __init__(self, *args: Any, auction: Auction, **options: Any) -> None:
        super().__init__(*args, **options)
        latest = latest_result(auction)
        excluded = outcome_of(latest).rulings.exclusions
        # Only a version that comes too late for some hours has any to take away.
        is_late = unreached(auction, correction_stands_since(auction, now=timezone.now()))
        offers = standing_offers().filter(auction=auction).values_list("unit__code", "unit__provider__name")
        units = [(code, f"{code} · {provider}") for code, provider in sorted(offers)]
        choices = {
            "exclude": [unit for unit in units if unit[0] not in excluded],
            "reinstate": [unit for unit in units if unit[0] in excluded],
            "mend": units if auction.is_on_paper else [],
            "forfeit": [unit for unit in units if is_late and unit[0] not in latest.forfeits],
        }
        for name, own in choices.items():
            self.fields[name].choices = own  # type: ignore[attr-defined]
            if not own:
                del self.fields[name]
        if "mend" not in self.fields:
            del self.fields["fuel"], self.fields["cells"], self.fields["file"]
        if "forfeit" not in self.fields:
            del self.fields["forfeit_ground"]

    def changes(self) -> Changes:
        answers = self.cleaned_data
        mended = answers.get("mend", [])
        steps = self.steps_of(mended) if mended else {}
        return Changes(
            exclude=answers.get("exclude", []),
            reinstate=answers.get("reinstate", []),
            mend={unit: Mend(answers["fuel"], steps.get(unit, [])) for unit in mended},
            forfeit=answers.get("forfeit", []),
            forfeit_ground=answers.get("forfeit_ground", ""),
        )

    def keep_file_as_cells(self, changes: Changes) -> None:
        """No page can hold a file, so what was read from it goes on in the table's field."""
        if self.cleaned_data.get("file"):
            rows = [
                (unit, day, hour, uah_text(price), volume)
                for unit, mend in changes.mend.items()
                for day, hour, price, volume in mend.steps
            ]
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data["cells"] = tab_separated([("unit", *Step._fields), *rows])

    def clean(self) -> None:
        if self.has_table and not self.cleaned_data.get("mend"):
            self.add_error("mend", _("Choose whose offer the table mends."))


class CorrectionForm(ChangesForm):
    answer = _answer()
