from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from auctions.details.models import Auction, Venue
from core.files.kinds import TABLE
from core.rules.editions import DEFAULT_EDITION, EDITIONS
from core.rules.plant import DesignFuel
from core.web.forms import DayField, InstantField, TextField, UploadField
from providers.admission.models import CrossSection
from providers.register.models import Unit

LAST_BEFORE_FIRST = _("The last day can't come before the first.")
USUAL = _("Leave it empty for the usual text.")
USUAL_ADDRESS = _("If left empty: this site, or for a paper auction the operator's address.")


class ReasonForm(forms.Form):
    reason = TextField(label=_("Reason"), help_text=_("It will be published."))


class DetailsForm(forms.Form):
    """The details of clause 3.4, but for the need, which has a page of its own."""

    title = forms.CharField(label=_("Title"), max_length=200)
    justification = TextField(
        label=_("Why the auction is needed"),
        required=False,
        help_text=_("Edition 2023-01 needs it before publishing (clause 3.2)."),
    )
    edition_code = forms.ChoiceField(
        label=_("Edition of the Procedure"),
        choices=[(code, code) for code in EDITIONS],
        initial=DEFAULT_EDITION.code,
    )
    venue = forms.ChoiceField(
        label=_("How it is held"), choices=Venue.choices, initial=Venue.ONLINE, widget=forms.RadioSelect
    )
    cross_section = forms.ModelChoiceField(
        CrossSection.objects.all(), label=_("Cross-section"), required=False, empty_label=_("Whole zone")
    )
    listed_units = forms.MultipleChoiceField(
        label=_("Listed units"), required=False, widget=forms.CheckboxSelectMultiple
    )
    gate_opens_at = InstantField(label=_("The gate opens"))
    gate_closes_at = InstantField(label=_("The gate closes"))
    results_at = InstantField(
        label=_("Time of the results"),
        required=False,
        help_text=_("An hour after the gate closes, if left empty."),
    )
    publishes_itself = forms.BooleanField(
        label=_("Publish the results at that time without review"), required=False
    )
    appeals_until = InstantField(
        label=_("Deadline for appeals"),
        required=False,
        help_text=_("Only to give more than the one working day of clause 6.1."),
    )
    place = forms.CharField(
        label=_("Place of the auction and of the results"),
        max_length=300,
        required=False,
        help_text=USUAL_ADDRESS,
    )
    offer_address = forms.CharField(
        label=_("Address for offers"), max_length=300, required=False, help_text=USUAL_ADDRESS
    )
    offer_form = TextField(label=_("Form of offers"), required=False, help_text=USUAL)
    access = TextField(label=_("How to get access"), rows=2, required=False, help_text=USUAL)
    contacts = TextField(
        label=_("Staff contacts"),
        rows=2,
        required=False,
        help_text=_("Names, phones and emails. The operator's usual ones, if left empty."),
    )
    notes = TextField(label=_("Other information"), rows=2, required=False)

    def __init__(self, *args: Any, auction: Auction | None = None, **options: Any) -> None:
        self.auction = auction
        super().__init__(*args, **options)
        if auction:
            self.initial = {name: getattr(auction, name) for name in self.base_fields}
        if auction and auction.cross_section_id:
            units = Unit.objects.select_related("provider")
            self.fields["listed_units"].choices = [(u.code, f"{u.code} · {u.provider}") for u in units]  # type: ignore[attr-defined]
        else:
            del self.fields["listed_units"]
        if auction and auction.published_at:
            del self.fields["edition_code"], self.fields["venue"]
            self.fields["reason"] = ReasonForm().fields["reason"]

    def clean(self) -> None:
        opens_at, closes_at = map(self.cleaned_data.get, ("gate_opens_at", "gate_closes_at"))
        if opens_at and closes_at and closes_at <= opens_at:
            self.add_error("gate_closes_at", _("The gate must close after it opens."))

    def changes(self) -> Any:
        """Only what the officer touched: the form shows times to the second, and the stored ones may be finer."""
        names = [name for name in self.cleaned_data if name != "reason"]
        return {
            name: self.cleaned_data[name] for name in names if not self.auction or name in self.changed_data
        }


class CoalFindingForm(forms.Form):
    unit = forms.ModelChoiceField(
        Unit.objects.filter(declarations__design_fuel=DesignFuel.COAL).distinct(),
        label=_("Coal unit"),
        empty_label=_("Choose the unit"),
        help_text=_("Only units that the Register has as coal units are listed."),
    )
    grounds = TextField(
        label=_("What was found"), help_text=_("A critically low coal stock, or coal that can't be used.")
    )
    stock_days = forms.IntegerField(
        label=_("Days of coal at minimum load"),
        min_value=0,
        max_value=365,
        required=False,
        help_text=_("Rounded up. The 2022 editions need it."),
    )


class FlatNeedForm(forms.Form):
    first_date = DayField(label=_("First day"))
    last_date = DayField(label=_("Last day"))
    volume_mw = forms.IntegerField(label=_("MW in every hour"), min_value=0, required=False)

    def clean(self) -> None:
        first, last = map(self.cleaned_data.get, ("first_date", "last_date"))
        if first and last and last < first:
            self.add_error("last_date", LAST_BEFORE_FIRST)


class RepeatForm(forms.Form):
    first_date = DayField(label=_("New first day"))
    last_date = DayField(
        label=_("Last day"),
        required=False,
        help_text=_("If left empty: as many days, or a whole decade or month again."),
    )


class PastedNeedForm(forms.Form):
    cells = forms.CharField(
        label=_("Cells"),
        strip=False,
        widget=forms.Textarea({"rows": 4, "spellcheck": "false"}),
        help_text=_("With their headers: date, hour and volume, or days by hours."),
    )


class UploadedNeedForm(forms.Form):
    file = UploadField(TABLE, label=_("File"))


class CopiedNeedForm(forms.Form):
    _latest = Auction.objects.filter(first_date__isnull=False).order_by("-created_at")[:60]

    source = forms.ModelChoiceField(
        Auction.objects.filter(pk__in=_latest.values("pk")).only("number", "title").order_by("-created_at"),
        label=_("Auction"),
        empty_label=_("Choose the auction"),
    )
    first_date = DayField(label=_("New first day"))
