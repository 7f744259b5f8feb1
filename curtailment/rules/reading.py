"""Reads a month's curtailment statement from its JSON."""

from datetime import datetime

from core.rules.i18n import _
from core.rules.json_fields import Fields
from core.rules.statements import Json, faulty_statement, statement_fields
from core.rules.trading_time import TradingHour
from curtailment.rules.periods import Span
from curtailment.rules.sides import Side
from curtailment.rules.statement import Command, Metering, Statement, Unit

KIND = "curtailment"
STATEMENT_FORMAT = "rezerv-curtailment-statement/1"


def read_statement(document: Json) -> Statement:
    fields = statement_fields(document, STATEMENT_FORMAT)
    month, vat_rate = fields.month("month"), fields.rate("vat_rate")
    units: dict[str, Unit] = {}
    for item in fields.each("units"):
        if (unit := _unit(item)) and units.setdefault(unit.code, unit) is not unit:
            item.fault("unit", "duplicate_unit", _("the unit is listed twice."))
    if fields.faults or month is None or vat_rate is None:
        raise faulty_statement(fields.faults)
    return Statement(month=month, vat_rate=vat_rate, units=list(units.values()))


def read_side(document: Json) -> Side | None:
    """Which of the month's two acts carries the statement, if one does."""
    if "settles" not in document:
        return None
    if document["settles"] not in list(Side):
        fields = Fields(document)
        fields.fault("settles", "unknown_act", _("give one of %s.") % ", ".join(Side))
        raise faulty_statement(fields.faults)
    return Side(document["settles"])


def _unit(fields: Fields) -> Unit | None:
    code = fields.place["unit"] = fields.text("unit")
    tariff, period_minutes = fields.scaled("tariff", 2), fields.whole("period_minutes")
    ramp = fields.decimal("ramp_kw_per_min", positive=True)
    installed = fields.scaled("installed_kw", 3, positive=True) if fields.has("installed_kw") else None
    metering, commands = _metering(fields), list(filter(None, map(_command, fields.each("commands"))))
    if code is None or tariff is None or period_minutes is None or ramp is None:
        return None
    return Unit(
        code=code,
        tariff=tariff,
        ramp_kw_per_min=ramp,
        period_minutes=period_minutes,
        installed=installed,
        metering=metering,
        commands=commands,
    )


def _start(item: Fields) -> datetime | None:
    if start := item.instant("starts_at"):
        item.place.update(TradingHour.containing(start)._asdict())
    return start


def _metering(unit: Fields) -> Metering:
    readings: dict[datetime, int] = {}
    for item in unit.each("metering"):
        start, energy = _start(item), item.scaled("energy_kwh", 3, signed=True)
        if start in readings:
            item.fault("starts_at", "duplicate_period", _("This period is given twice."))
        elif start and energy is not None:
            readings[start] = energy
    return readings


def _command(item: Fields) -> Command | None:
    start, end, limit = _start(item), item.instant("ends_at"), item.scaled("limit_kw", 3)
    force_majeure, undelivered = item.flag("force_majeure"), item.scaled("undelivered_mwh", 6)
    tariff = item.scaled("tariff", 2) if item.has("tariff") else None
    waiver = item.text("waiver") if item.has("waiver") else None
    if start is None or end is None or limit is None or force_majeure is None or undelivered is None:
        return None
    return Command(
        span=Span(start, end),
        limit=limit,
        force_majeure=force_majeure,
        undelivered=undelivered,
        tariff=tariff,
        waiver=waiver,
    )
