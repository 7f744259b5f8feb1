"""What must be there before an act can be issued. The page's task list and the service read the same list."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext as _

from billing.acts.parties import missing_details
from billing.signatures.selectors import provider_signature
from core.rules import formats
from core.rules.plant import Fuel
from core.rules.refusals import Fault
from core.rules.trading_time import day_end
from settlement.inputs.fuel_checks import changes_after_evidence, station_faults
from settlement.inputs.loading import Inputs
from settlement.rules.completeness import fuel_faults, missing_readings, needed_figures, price_faults
from settlement.rules.evidence import needed_topics


@dataclass(frozen=True)
class Task:
    code: str
    title: str
    faults: list[Fault]
    """Empty once it is done."""
    url: str = ""
    """Where the provider's accountant does it; empty if it isn't theirs to do."""
    notes: Sequence[Fault] = ()
    """What deserves a look, but doesn't stop the act."""

    @property
    def summary(self) -> list[Fault]:
        """The faults, with one for all the units that have the same."""
        units = defaultdict(list)
        for fault in self.faults:
            units[replace(fault, unit=None)].append(fault.unit)
        return [replace(fault, unit=", ".join(filter(None, codes)) or None) for fault, codes in units.items()]


def checklist(inputs: Inputs, *, now: datetime) -> list[Task]:
    return [
        *_decade_tasks(inputs, now),
        *metering_tasks(inputs),
        *_fuel_tasks(inputs),
        *_station_tasks(inputs),
        *_evidence_tasks(inputs),
        *_operator_tasks(inputs),
    ]


def _url(name: str, inputs: Inputs, *more: object) -> str:
    return reverse(name, args=[inputs.settlement.pk, *more])


def _decade_tasks(inputs: Inputs, now: datetime) -> Iterator[Task]:
    ends_at = day_end(inputs.settlement.decade.last_date)
    if now < ends_at:
        fault = Fault(
            code="decade_not_over", message=_("It ends on %s.") % formats.due(ends_at), clause="8.1"
        )
        yield Task("decade", _("Wait for the decade's end"), [fault])
    message = _(
        "The unit holds awards under two editions in this decade. The operator must correct the results."
    )
    if faults := [
        Fault(code="two_editions", message=message, unit=code) for code in sorted(inputs.under_two_editions)
    ]:
        yield Task("edition", _("One edition for each unit"), faults)


def metering_tasks(inputs: Inputs) -> Iterator[Task]:
    if not inputs.units:
        return
    faults = []
    for unit in inputs.units.values():
        if unit.metering:
            faults += missing_readings(unit.code, unit.awarded_hours() - unit.metering.keys())
        else:
            faults.append(Fault(code="missing_metering", message=_("No metering yet."), unit=unit.code))
    yield Task("metering", _("Hourly metering"), faults, _url("metering", inputs))
    is_signed = inputs.metering and provider_signature(inputs.metering.document)
    unsigned = Fault(code="unsigned_metering", message=_("The metering is not signed."), clause="7.2")
    url = _url("metering-sign", inputs, inputs.metering.number) if inputs.metering and not is_signed else ""
    yield Task("metering_signature", _("Signature on the metering"), [] if is_signed else [unsigned], url)


def _fuel_tasks(inputs: Inputs) -> Iterator[Task]:
    edition = inputs.statement.edition
    for unit in inputs.units.values():
        if needed_figures(edition, unit.design_fuel):
            faults = list(fuel_faults(edition, unit))
            for fuel in unit.fuels:
                title = _("Fuel report: %(name)s, %(fuel)s") % {"name": unit.code, "fuel": fuel.label.lower()}
                own = [fault for fault in faults if fault.field != "fuel_reports"]
                if fuel not in unit.fuel_reports:
                    own.append(
                        Fault(code="missing_fuel_report", message=_("No fuel report yet."), unit=unit.code)
                    )
                yield Task("fuel", title, own, _url("fuel-report", inputs, unit.code, fuel))


def _station_tasks(inputs: Inputs) -> Iterator[Task]:
    for station, blocks in inputs.blocks.items() if inputs.statement.edition.has_daily_gas_form else ():
        for fuel in (fuel for fuel in Fuel if any(fuel in block.fuels for block in blocks)):
            faults = [
                Fault(code="missing_station_report", message=_("No fuel report yet."), unit=station.name)
            ]
            if report := inputs.station_reports.get((station.pk, fuel)):
                faults = station_faults(report, inputs.block_reports(station, fuel), name=station.name)
            title = _("Whole station's fuel: %(name)s, %(fuel)s") % {
                "name": station,
                "fuel": fuel.label.lower(),
            }
            yield Task("station_fuel", title, faults, _url("station-fuel-report", inputs, station.pk, fuel))


def _evidence_tasks(inputs: Inputs) -> Iterator[Task]:
    attached = {
        (code, evidence.fuel, topic)
        for evidence in inputs.settlement.evidence.all()
        for code in evidence.units
        for topic in evidence.topics
    }
    faults, is_needed = [], False
    for unit in inputs.units.values():
        for fuel in unit.fuels:
            report = inputs.reports.get((unit.code, fuel))
            daily = bool(report and report.daily_quantities)
            topics = needed_topics(inputs.statement.edition, unit.design_fuel, uses_daily_form=daily)
            is_needed |= bool(topics)
            if lacking := [topic.label for topic in topics if (unit.code, fuel, topic) not in attached]:
                message = _("No evidence (%(fuel)s) for: %(topics)s.")
                message %= {
                    "fuel": fuel.label.lower(),
                    "topics": "; ".join(label[0].lower() + label[1:] for label in lacking),
                }
                faults.append(Fault(code="missing_evidence", message=message, clause="8.1", unit=unit.code))
    if is_needed:
        notes = changes_after_evidence(inputs.settlement)
        yield Task("evidence", _("Signed evidence"), faults, _url("fuel-evidence", inputs), notes)


def _operator_tasks(inputs: Inputs) -> Iterator[Task]:
    if inputs.statement.edition.cost_price:
        yield Task("prices", _("The operator's prices for the decade"), price_faults(inputs.statement))
    if faults := missing_details(inputs.settlement):
        yield Task("parties", _("Both parties' details"), faults)
