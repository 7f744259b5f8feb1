"""A statement as JSON, in one order and with only the metering that counts, so equal inputs give equal documents."""

from datetime import datetime
from operator import attrgetter

from core.rules.amounts import mwh_text, scaled_text, uah_text
from core.rules.statements import Json
from core.rules.trading_time import KYIV
from curtailment.rules.reading import KIND, STATEMENT_FORMAT
from curtailment.rules.statement import Command, Statement, Unit


def statement_json(statement: Statement) -> Json:
    return {
        "format": STATEMENT_FORMAT,
        "kind": KIND,
        "month": f"{statement.month:%Y-%m}",
        "vat_rate": f"{statement.vat_rate:f}",
        "units": [_unit_json(unit) for unit in statement.units],
    }


def _time(instant: datetime) -> str:
    return instant.astimezone(KYIV).isoformat()


def _unit_json(unit: Unit) -> Json:
    spans, length = [command.span for command in unit.commands], unit.period_minutes
    counted = {start for span in spans for start in (span.period_before(length), *span.periods(length))}
    return {
        "unit": unit.code,
        "tariff": uah_text(unit.tariff),
        "ramp_kw_per_min": f"{unit.ramp_kw_per_min:f}",
        "period_minutes": length,
        **({} if unit.installed is None else {"installed_kw": scaled_text(unit.installed, 3)}),
        "metering": [
            {"starts_at": _time(start), "energy_kwh": scaled_text(unit.metering[start], 3)}
            for start in sorted(counted)
        ],
        "commands": [command_json(command) for command in sorted(unit.commands, key=attrgetter("span"))],
    }


def command_json(command: Command) -> Json:
    return {
        "starts_at": _time(command.span.starts_at),
        "ends_at": _time(command.span.ends_at),
        "limit_kw": scaled_text(command.limit, 3),
        "force_majeure": command.force_majeure,
        "undelivered_mwh": mwh_text(command.undelivered),
        **({} if command.tariff is None else {"tariff": uah_text(command.tariff)}),
        **({"waiver": command.waiver} if command.waiver else {}),
    }
