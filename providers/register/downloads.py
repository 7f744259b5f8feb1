"""The Register as a table, one row for each unit: in clean form as CSV, and in the reader's words as XLSX."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.rules.systems import MarketRole
from core.tables import Sheet, to_csv, to_xlsx
from providers.register.models import Provider

COLUMNS = {
    "provider": gettext_noop("Company"),
    "edrpou": gettext_noop("EDRPOU code"),
    "eic": gettext_noop("EIC code"),
    "standing": gettext_noop("Standing"),
    "contract_number": gettext_noop("Contract number"),
    "registered_date": gettext_noop("Day of joining"),
    "station": gettext_noop("Station"),
    "unit": gettext_noop("Unit's code"),
    "unit_name": gettext_noop("Unit's name"),
    "unit_eic": gettext_noop("Unit's EIC code"),
    "design_fuel": gettext_noop("Design fuel"),
    "plant_type": gettext_noop("Plant type"),
    "pmax_mw": gettext_noop("Pmax, MW"),
    "pmin_mw": gettext_noop("Pmin, MW"),
}


def register_csv(providers: Iterable[Provider]) -> bytes:
    return to_csv(list(COLUMNS), _rows(providers, in_words=False))


def register_xlsx(providers: Iterable[Provider]) -> bytes:
    headings = [capfirst(_(title)) for title in COLUMNS.values()]
    return to_xlsx(Sheet(_("Register"), headings, _rows(providers, in_words=True)), is_public=True)


def _rows(providers: Iterable[Provider], *, in_words: bool) -> Iterator[list[Any]]:
    def choice(row: object, name: str) -> str:
        return str(getattr(row, f"get_{name}_display")() if in_words else getattr(row, name))

    for provider in providers:
        company = [provider.name, provider.public_code, provider.eic, choice(provider, "standing")]
        joined = provider.listed_contract
        contract = [joined.number, joined.joined_date] if joined else [None, None]
        units = provider.declared_units if provider.listed_role == MarketRole.RESERVE_PROVIDER else []
        for declared in units:
            unit = declared.unit
            plant = [choice(declared, "design_fuel"), choice(declared, "plant_type")]
            names = [unit.station.name, unit.code, unit.name, unit.eic]
            yield [*company, *contract, *names, *plant, declared.pmax_mw, declared.pmin_mw]
        if not units:
            yield [*company, *contract, *[None] * (len(COLUMNS) - len(company) - len(contract))]
