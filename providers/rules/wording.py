"""A dossier in words, with what differs from an earlier one."""

from typing import Any, NamedTuple

from core.rules import codes, formats
from core.rules.i18n import _, gettext_noop
from core.rules.plant import DesignFuel, PlantType
from core.rules.systems import role_labels, usual_roles
from providers.rules.dossier import CompanyDetails, DeclaredUnit, Dossier, Signer

LABELS: dict[type, dict[str, str]] = {
    CompanyDetails: {
        "name": gettext_noop("Company's full name"),
        "edrpou": gettext_noop("EDRPOU code"),
        "vat_number": gettext_noop("VAT number"),
        "eic": gettext_noop("EIC code"),
        "iban": gettext_noop("IBAN"),
        "bank_name": gettext_noop("bank's name"),
        "address": gettext_noop("Legal address"),
    },
    Signer: {
        "name": gettext_noop("Signer's full name"),
        "position": gettext_noop("Signer's position"),
        "authority": gettext_noop("ground of the signer's authority"),
    },
    DeclaredUnit: {
        "code": gettext_noop("Unit's code"),
        "name": gettext_noop("Unit's name"),
        "station_id": gettext_noop("Station"),
        "is_block": gettext_noop("It is one block of its station"),
        "eic": gettext_noop("EIC code"),
        "pmax_mw": gettext_noop("Pmax, MW"),
        "pmin_mw": gettext_noop("Pmin, MW"),
        "design_fuel": gettext_noop("Main design fuel"),
        "plant_type": gettext_noop("Plant type"),
        "has_mixed_fuels": gettext_noop("The station's equipment has several design fuels"),
        "needs_statement": gettext_noop("The passport doesn't show that it can burn gas or mazut"),
        "gas_m3_per_mwh": gettext_noop("Gas rate K_b, m³/MWh"),
        "coal_kg_per_mwh": gettext_noop("Coal rate K_c, kg/MWh"),
    },
}


class Fact(NamedTuple):
    label: str
    text: str
    before: str | None
    """None where it hasn't changed."""


class Section(NamedTuple):
    title: str
    facts: list[Fact]
    mark: str = ""

    @property
    def is_changed(self) -> bool:
        return any(fact.before is not None for fact in self.facts)


def describe(dossier: Dossier, *, earlier: Dossier) -> list[Section]:
    """Nothing is marked against an empty `earlier`."""
    compares = earlier != Dossier()

    def facts(part: Any, former: Any) -> list[Fact]:
        new = _texts(part, dossier)
        old = _texts(former, earlier) if compares and former else new
        return [
            Fact(_label(part, name), text, None if old[name] == text else old[name])
            for name, text in new.items()
        ]

    sections = [
        Section(_("Company"), facts(dossier.company, earlier.company)),
        Section(_("Signer"), facts(dossier.signer, earlier.signer)),
    ]
    if not dossier.roles == earlier.roles == usual_roles():
        now, before = ("; ".join(role_labels(each.roles)) for each in (dossier, earlier))
        roles = Fact(_("Market roles"), now, before if compares and before != now else None)
        sections[0].facts.insert(0, roles)
    for unit in dossier.units:
        former = earlier.unit(unit.code)
        was_active = former is not None and not former.is_retired
        if not unit.is_retired:
            mark = _("Added") if compares and not was_active else ""
            sections.append(Section(unit.code, facts(unit, former), mark))
        elif was_active:
            sections.append(Section(unit.code, [], _("Retired")))
    dropped = [unit for unit in earlier.active_units if not dossier.unit(unit.code)]
    return sections + [Section(unit.code, [], _("Taken out")) for unit in dropped]


def _texts(part: Any, dossier: Dossier) -> dict[str, str]:
    return {name: _text(name, getattr(part, name), dossier) for name in LABELS[type(part)]}


def _label(part: Any, name: str) -> str:
    return codes.code_label(part.edrpou) if name == "edrpou" else _(LABELS[type(part)][name])


def _text(name: str, value: Any, dossier: Dossier) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if value == "":
        return "—"
    if name == "station_id" and (station := dossier.station(value)):
        return station.name
    if name == "design_fuel":
        return DesignFuel(value).label
    if name == "plant_type":
        return PlantType(value).label
    return formats.number(value) if name.endswith(("_mw", "_mwh")) else value
