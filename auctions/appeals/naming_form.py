"""The fields in which an appeal names its units and hours."""

import re
from typing import Any

from django import forms
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from auctions.details.models import Auction
from auctions.offers.selectors import offers_are_public, standing_offers
from core.accounts.models import User
from core.rules import formats
from core.rules.trading_time import TradingHour
from providers.register.models import Unit

_RANGE = re.compile(r"([0-9]{1,2})(?:[-–—]([0-9]{1,2}))?")
LAST_HOUR = 25


class HourNumbersField(forms.CharField):
    def clean(self, value: Any) -> set[int]:
        numbers: set[int] = set()
        for part in re.findall(r"[^,;\s]+", re.sub(r"\s*([-–—])\s*", r"\1", super().clean(value))):
            match = _RANGE.fullmatch(part)
            first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
            if not 1 <= first <= last <= LAST_HOUR:
                raise forms.ValidationError(
                    _("“%s” is not an hour's number or a range, such as 8-11.") % part
                )
            numbers.update(range(first, last + 1))
        return numbers


class NamingForm(forms.Form):
    """Cleans to `units` and `hours`: the given hours of the chosen days, as far as the auction buys them."""

    units = forms.MultipleChoiceField(
        label=_("Units that it is about"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("The appeal's page will show their steps, as far as those are disclosed."),
    )
    days = forms.MultipleChoiceField(
        label=_("Days that it is about"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("All days, if you choose none."),
    )
    hours = HourNumbersField(
        label=_("Hours that it is about"),
        required=False,
        max_length=200,
        help_text=_("Their numbers in the results, such as 8-11, 19."),
    )

    def __init__(self, *args: Any, auction: Auction, reader: User, **options: Any) -> None:
        super().__init__(*args, **options)
        self.auction = auction
        units = Unit.objects.select_related("provider").order_by("code")
        # While it is a secret who has offered, the list is the whole Register.
        if offers_are_public(auction, now=timezone.now()) and reader.company_id:
            offered = standing_offers().filter(auction=auction).values("unit")
            units = units.filter(Q(provider=reader.company_id) | Q(pk__in=offered))
        own_first = sorted(units, key=lambda unit: unit.provider_id != reader.company_id)
        self.fields["units"].choices = [(unit.code, f"{unit.code} · {unit.provider}") for unit in own_first]  # type: ignore[attr-defined]
        days = sorted({need.date for need in auction.need})
        self.fields["days"].choices = [(day.isoformat(), formats.day(day)) for day in days]  # type: ignore[attr-defined]
        if len(days) == 1:
            del self.fields["days"]

    def clean(self) -> None:
        # A check page reads the days from the posted data, so they needn't stay here.
        days, numbers = self.cleaned_data.pop("days", []), self.cleaned_data.get("hours", set())
        bought = [need for need in self.auction.need if not days or need.date.isoformat() in days]
        if missing := numbers - {need.hour for need in bought}:
            message = _("On those days the auction doesn't buy for these hours: %s.")
            self.add_error("hours", message % ", ".join(map(str, sorted(missing))))
        named = [need for need in bought if need.hour in numbers or (days and not numbers)]
        self.cleaned_data["hours"] = [TradingHour(need.date, need.hour) for need in named]
