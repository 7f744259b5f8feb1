from datetime import datetime
from typing import Any, ClassVar

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.accounts.models import AUTHORITY_HINT
from core.files.kinds import DOCUMENT
from core.rules.plant import DesignFuel, PlantType
from core.rules.systems import MarketRole, usual_roles
from core.systems.selectors import roles_on_offer
from core.web.forms import DayField, TextField, UploadField
from providers.register.contracts import next_contract_number, number_field
from providers.rules.checks import FIXED_ONCE_REGISTERED
from providers.rules.dossier import (
    RESERVE_DOCUMENTS,
    CompanyDetails,
    DeclaredUnit,
    DocumentKind,
    Dossier,
    Signer,
)
from providers.rules.roles import KNOWN_BY_X_CODE
from providers.rules.wording import LABELS


def _roles_field(roles: list[str]) -> forms.Field:
    return forms.MultipleChoiceField(
        label=_("Market roles"),
        help_text=_("Choose all that apply. The application asks only for what they need."),
        choices=[(role, MarketRole(role).label) for role in roles],
        widget=forms.CheckboxSelectMultiple,
    )


class JoinForm(forms.Form):
    company_name = forms.CharField(label=_("Company's full name"), max_length=200)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if len(offered := roles_on_offer()) > 1:
            self.fields["roles"] = _roles_field(offered)


class RolesForm(forms.Form):
    def __init__(self, *args: Any, choices: list[str], **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["roles"] = _roles_field(choices)


class ChangeForm(forms.Form):
    changed_date = DayField(
        label=_("Day on which the data changed"),
        help_text=_("You have 3 working days from that day to send the change (clause 2.5)."),
    )


class _PartForm(forms.Form):
    """Labels its fields as the check page and the registrar's page do."""

    part: ClassVar[type]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name, field in self.fields.items():
            field.label = capfirst(gettext(LABELS[self.part][name]))


_HINTS_WITH_PERSONS = {
    "name": _("As in the state register, with its legal form. A natural person gives their full name."),
    "edrpou": _(
        "8 digits; for a natural person or sole trader, the 10 of the RNOKPP, which we never publish."
    ),
    "vat_number": _("Only for a VAT payer: 12 digits, or a person's 10."),
}


class CompanyForm(_PartForm):
    part = CompanyDetails

    name = forms.CharField(max_length=200, help_text=_("As in the state register, with its legal form."))
    edrpou = forms.CharField(help_text=_("8 digits."), widget=forms.TextInput({"inputmode": "numeric"}))
    vat_number = forms.CharField(required=False, help_text=_("12 digits, if the company pays VAT."))
    eic = forms.CharField(help_text=_("The company's own code as a market participant: 16 characters."))
    iban = forms.CharField(help_text=_("The account to which the operator pays."))
    bank_name = forms.CharField(required=False, max_length=200)
    address = forms.CharField(max_length=300)

    def __init__(self, *args: Any, roles: list[str], **options: Any) -> None:
        super().__init__(*args, **options)
        if MarketRole.RESERVE_PROVIDER not in roles:
            self.fields["edrpou"].label = _("EDRPOU code or RNOKPP")
            for name, hint in _HINTS_WITH_PERSONS.items():
                self.fields[name].help_text = hint
        if KNOWN_BY_X_CODE.intersection(roles):
            self.fields["eic"].help_text = _("The company's X-code: 16 characters, of which the third is X.")


class SignerForm(_PartForm):
    part = Signer

    name = forms.CharField(max_length=200)
    position = forms.CharField(max_length=200)
    authority = forms.CharField(required=False, max_length=200, help_text=AUTHORITY_HINT)


class StationForm(forms.Form):
    name = forms.CharField(label=_("Station's name"), max_length=200)


class UnitForm(_PartForm):
    part = DeclaredUnit

    code = forms.CharField(
        help_text=_(
            "Latin letters, digits and hyphens, such as DNIPRO-1. Offers and results name the unit by it."
        )
    )
    name = forms.CharField(max_length=200)
    station_id = forms.ChoiceField()
    is_block = forms.BooleanField(
        required=False, help_text=_("Leave this empty to declare the whole station.")
    )
    eic = forms.CharField(required=False)
    pmax_mw = forms.IntegerField()
    pmin_mw = forms.IntegerField()
    design_fuel = forms.ChoiceField(choices=DesignFuel.choices, widget=forms.RadioSelect)
    plant_type = forms.ChoiceField(choices=PlantType.choices, widget=forms.RadioSelect)
    has_mixed_fuels = forms.BooleanField(
        required=False,
        help_text=_(
            "The 2022 editions admit such a station whole; edition 2023-01 admits only its blocks (clause 1.8)."
        ),
    )
    needs_statement = forms.BooleanField(
        required=False, help_text=_("You will then attach the head's statement that it can (clause 2.2).")
    )
    gas_m3_per_mwh = forms.CharField(
        required=False,
        help_text=_("As approved by the ministry. A unit needs it to offer under the 2022 editions."),
    )
    coal_kg_per_mwh = forms.CharField(required=False, help_text=_("In kilograms: 0.52 t/MWh is 520."))

    def __init__(self, *args: Any, dossier: Dossier, is_registered: bool, **options: Any) -> None:
        super().__init__(*args, **options)
        field: Any = self.fields["station_id"]
        field.choices = [(station.id, station.name) for station in dossier.stations]
        for name in FIXED_ONCE_REGISTERED if is_registered else ():
            self.fields[name].disabled = True
            self.fields[name].help_text = _("Fixed, since the unit is in the Register.")


class DocumentForm(forms.Form):
    kind = forms.ChoiceField(label=_("What the document is"), choices=DocumentKind.choices)
    units = forms.MultipleChoiceField(
        label=_("Units that it is for"),
        help_text=_("Only for a passport or a head's statement."),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    file = UploadField(DOCUMENT, label=_("File"))

    def __init__(self, *args: Any, dossier: Dossier, **options: Any) -> None:
        super().__init__(*args, **options)
        if not dossier.is_for_reserve:
            kinds: Any = self.fields["kind"]
            kinds.choices = [each for each in DocumentKind.choices() if each[0] not in RESERVE_DOCUMENTS]
        field: Any = self.fields["units"]
        field.choices = [(unit.code, unit.code) for unit in dossier.active_units]
        if not field.choices:
            del self.fields["units"]


class ReviewForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)


class ReturnForm(ReviewForm):
    remarks = TextField(label=_("Remarks"), help_text=_("Say what is missing or wrong."), rows=6)


class AdmitForm(ReviewForm):
    """Asks for the number of each contract that the company joins."""

    def __init__(self, *args: Any, roles: list[str], now: datetime, **options: Any) -> None:
        super().__init__(*args, **options)
        for role in roles:
            label = gettext("Contract number")
            self.fields[number_field(role, roles)] = forms.CharField(
                label=label if roles == usual_roles() else f"{label}: {MarketRole(role).label}",
                max_length=40,
                initial=next_contract_number(role, now),
            )
