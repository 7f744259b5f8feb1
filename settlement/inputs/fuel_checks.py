"""Whether fuel reports agree with their station's report and with their evidence (8.1)."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from core.rules import formats
from core.rules.refusals import Fault
from settlement.decades.models import Settlement
from settlement.inputs.fuel import PURPOSES, FuelReport, StationFuelReport
from settlement.rules.evidence import FIGURE_OF, excess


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


def changes_after_evidence(settlement: Settlement) -> list[Fault]:
    """They stop nothing: after a typing error, the document that is already there shows the new figure."""
    attached_at = {
        (code, evidence.fuel, topic): evidence.created_at
        for evidence in settlement.evidence.all()
        for code in evidence.units
        for topic in evidence.topics
    }
    histories = defaultdict(list)
    for report in settlement.fuel_reports.select_related("unit"):
        histories[report.unit.code, report.fuel].append(report)
    message = _(
        "“%(figure)s” changed from %(old)s to %(new)s after its evidence was attached. Check that the evidence shows the new figure."
    )
    changes = []
    for (code, fuel), reports in sorted(histories.items()):
        for topic, figure in FIGURE_OF.items():
            if at := attached_at.get((code, fuel, topic)):
                then = next((each for each in reversed(reports) if each.created_at <= at), reports[0])
                if (old := getattr(then, figure)) != (new := getattr(reports[-1], figure)):
                    text = message % {
                        "figure": topic.label,
                        "old": formats.number(old),
                        "new": formats.number(new),
                    }
                    changes.append(
                        Fault(code="changed_after_evidence", message=text, unit=code, field=figure)
                    )
    return changes
