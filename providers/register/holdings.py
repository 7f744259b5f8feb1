"""Codes that only one company may hold. Only approved data holds one, so a draft can't squat it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self
from uuid import UUID

from django.utils.translation import gettext as _

from core.rules.refusals import Fault
from providers.register.models import Provider, Standing, Unit
from providers.register.selectors import current_declarations
from providers.rules.dossier import CompanyDetails, DeclaredUnit, Dossier


@dataclass(frozen=True)
class Holdings:
    edrpous: set[str]
    eics: set[str]
    unit_codes: set[str]

    @classmethod
    def of_others(cls, provider_id: UUID) -> Self:
        """A plant's EIC code goes with it when it is sold, so retiring a unit or removal frees that one."""
        companies = list(Provider.objects.exclude(pk=provider_id).values_list("edrpou", "eic"))
        others_plant = current_declarations().filter(is_retired=False).exclude(unit__provider=provider_id)
        unit_eics = others_plant.exclude(unit__provider__standing=Standing.REMOVED).values_list(
            "unit__eic", flat=True
        )
        unit_codes = Unit.objects.exclude(provider=provider_id).values_list("code", flat=True)
        return cls(
            edrpous={edrpou for edrpou, _eic in companies if edrpou},
            eics={*(eic for _edrpou, eic in companies), *unit_eics} - {""},
            unit_codes={code.lower() for code in unit_codes},
        )

    def against_company(self, company: CompanyDetails) -> Iterator[Fault]:
        if company.edrpou in self.edrpous:
            message = _("The Register already has the company %s. Ask its administrator to invite you.")
            yield Fault(code="taken", message=message % company.edrpou, field="edrpou")
        if company.eic in self.eics:
            yield _taken(company.eic, "eic")

    def against_unit(self, unit: DeclaredUnit) -> Iterator[Fault]:
        if unit.code.lower() in self.unit_codes:
            yield _taken(unit.code, "code")
        if unit.eic in self.eics:
            yield _taken(unit.eic, "eic")


def clashes(dossier: Dossier, *, provider_id: UUID) -> list[Fault]:
    """Each fault's `field` names the task that mends it."""
    held = Holdings.of_others(provider_id)
    faults = [replace(fault, field="company") for fault in held.against_company(dossier.company)]
    for unit in dossier.active_units:
        faults += [replace(fault, field="units", unit=unit.code) for fault in held.against_unit(unit)]
    return faults


def _taken(code: str, field: str) -> Fault:
    return Fault(
        code="taken", message=_("Another company in the Register has the code %s.") % code, field=field
    )
