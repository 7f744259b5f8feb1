"""The four lists that say who takes part. A table, a form and the API all give their rows by these fields."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from django.http import Http404
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.tables import MW_UNITS, Column, Layout, Number, Scaled, parse_date, parse_flag, parse_text

parse_power = Scaled(6, Number(maximum=100_000, units=MW_UNITS))
_PARSERS: dict[str, Any] = {
    "text": parse_text,
    "role": parse_text,
    "date": parse_date,
    "flag": parse_flag,
    "power": parse_power,
}

_OTHER_HEADERS = {
    "party": ("X-код сторони", "The party's X-code"),
    "member": ("X-код учасника", "The member's X-code"),
    "point": ("Точка обліку", "Metering point"),
    "first_date": ("First day", "Дата початку"),
    "last_date": ("Last day", "Дата закінчення"),
    "escrow_iban": ("Escrow account", "Escrow account (IBAN)", "Рахунок ескроу (IBAN)"),
    "is_supplier": ("Supplier", "Постачальник"),
    "installed_mw": ("Встановлена потужність", "Installed power"),
}


class Field(NamedTuple):
    name: str
    type: str
    label: StrOrPromise
    header: str
    """In a Ukrainian table."""
    is_required: bool = False
    hint: StrOrPromise = ""

    @property
    def column(self) -> Column:
        units = MW_UNITS if self.type == "power" else ("X-код", "EIC", "код")
        column = Column(
            self.name, _PARSERS[self.type], (self.header, *_OTHER_HEADERS.get(self.name, ())), units
        )
        return column if self.is_required else column.optional().or_empty()


@dataclass(frozen=True)
class RegisterList:
    code: str
    title: StrOrPromise
    intro: StrOrPromise
    fields: tuple[Field, ...]

    @property
    def layout(self) -> Layout:
        return Layout(tuple(each.column for each in self.fields))


_PARTY = Field("party", "text", _("The party's X-code"), "Сторона", True)
_MEMBER = Field("member", "text", _("The member's X-code"), "Учасник", True)
_NAME = Field("name", "text", _("Name"), "Назва")
_DAYS = (
    Field("first_date", "date", _("First day"), "Перший день", True),
    Field("last_date", "date", _("Last day"), "Останній день"),
)
_REMOVE = Field("remove", "flag", _("Remove this row: it was entered by mistake"), "Вилучити")

LISTS = {
    each.code: each
    for each in (
        RegisterList(
            "parties",
            _("Parties"),
            _(
                "A party is a company of the Register in one role. A row with the same X-code and role replaces the earlier one."
            ),
            (
                _PARTY,
                Field("role", "role", _("Role"), "Роль", True),
                *_DAYS,
                Field("escrow_iban", "text", _("Escrow account (IBAN)"), "Рахунок ескроу"),
                Field("is_supplier", "flag", _("It is an electricity supplier"), "Електропостачальник"),
                Field("short_name", "text", _("Short name"), "Скорочена назва"),
            ),
        ),
        RegisterList(
            "members",
            _("Members of groups"),
            _(
                "A row with the same member and first day replaces the earlier one. To change the installed power, add a row from that day. To move a member, give its old row a last day."
            ),
            (
                _PARTY,
                _MEMBER,
                _NAME,
                *_DAYS,
                Field("installed_mw", "power", _("Installed power, MW"), "Установлена потужність"),
                Field(
                    "only_trades",
                    "flag",
                    _("It only trades, and has nothing to meter"),
                    "Лише торгує",
                    hint=_("Any other member without metering points needs its imbalance given."),
                ),
                _REMOVE,
            ),
        ),
        RegisterList(
            "points",
            _("Metering points"),
            _(
                "A row with the same point and first day replaces the earlier one. To move a point, give its old row a last day."
            ),
            (Field("point", "text", _("The point's code"), "ТКО", True), _MEMBER, _NAME, *_DAYS, _REMOVE),
        ),
        RegisterList(
            "units",
            _("Balancing units"),
            _(
                "A row with the same unit and first day replaces the earlier one. To move a unit, give its old row a last day."
            ),
            (
                _PARTY,
                Field("unit", "text", _("The unit's code"), "Одиниця", True),
                _NAME,
                *_DAYS,
                _MEMBER._replace(
                    is_required=False,
                    hint=_("The unit's balancing energy is taken out of this member's imbalance."),
                ),
                _REMOVE,
            ),
        ),
    )
}


def list_named(code: str) -> RegisterList:
    if code not in LISTS:
        raise Http404
    return LISTS[code]
