"""Whether a station's report and its blocks' reports agree (8.1)."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from core.rules import formats
from core.rules.refusals import Fault
from settlement.fuel.models import PURPOSES, FuelReport, StationFuelReport
from settlement.rules.evidence import excess


def station_faults(report: StationFuelReport, blocks: Sequence[FuelReport], *, name: str) -> list[Fault]:
    faults = excess(report.declared, report.certified_quantity, unit=name)
    for purpose in PURPOSES:
        of_blocks = sum((getattr(block, purpose) for block in blocks), Decimal(0))
        if getattr(report, purpose) < of_blocks:
            message = _("The station's %(station)s is less than its blocks' %(blocks)s for the same purpose.")
            message %= {
                "station": formats.number(getattr(report, purpose)),
                "blocks": formats.number(of_blocks),
            }
            faults.append(Fault(code="below_blocks", message=message, clause="8.1", unit=name, field=purpose))
    if report.certified_quantity is None and any(block.daily_quantities for block in blocks):
        message = _("A block reports by form 3-ТЕХ, so the station's certified volume is needed.")
        faults.append(
            Fault(code="required", message=message, clause="8.1", unit=name, field="certified_quantity")
        )
    return faults
