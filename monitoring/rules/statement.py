"""The statement that an act carries, and its recalculation. docs/formats/monitoring.md describes it."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal

from core.rules.amounts import uah_text
from core.rules.i18n import _
from core.rules.json_fields import Fields
from core.rules.statements import Json, Recalculated, faulty_statement, statement_fields
from core.rules.totals import Totals, totals_json
from core.rules.trading_time import Decade
from monitoring.rules.findings import Finding, Service, Verdict
from monitoring.rules.pay import AllottedHour, Ruling

KIND = "monitoring"
STATEMENT_FORMAT, RESULT_FORMAT = "rezerv-monitoring-statement/1", "rezerv-monitoring-result/1"


def statement_json(
    first_date: date, vat_rate: Decimal, hours: Iterable[AllottedHour], penalties: Mapping[str, int]
) -> Json:
    """It has hours or penalties, since each has an act of its own."""
    return {
        "format": STATEMENT_FORMAT,
        "kind": KIND,
        "first_date": first_date.isoformat(),
        "vat_rate": f"{vat_rate:f}",
        "hours": [each.as_json() for each in hours],
        "penalties": [{"unit": unit, "amount": uah_text(amount)} for unit, amount in penalties.items()],
    }


def recalculate(document: Json, *, breakdown: bool = False) -> Recalculated:
    fields = statement_fields(document, STATEMENT_FORMAT)
    first_date, vat_rate = fields.day("first_date"), fields.rate("vat_rate")
    hours = list(_hours(fields, Decade.containing(first_date))) if first_date else []
    penalties = [item.scaled("amount", 2) or 0 for item in fields.each("penalties")]
    if hours and penalties:
        fields.fault(
            "penalties", "two_acts", _("pay and penalties go opposite ways, so give only one of them.")
        )
    if fields.faults or vat_rate is None:
        raise faulty_statement(fields.faults)
    totals = Totals.of(sum(each.amount for each in hours) + sum(penalties), vat_rate)
    listed = {"hours": [each.as_json() | {"amount": uah_text(each.amount)} for each in hours]}
    return Recalculated(
        {**(listed if breakdown else {}), **totals_json(totals), "format": RESULT_FORMAT}, totals._asdict()
    )


def _hours(fields: Fields, decade: Decade) -> Iterator[AllottedHour]:
    seen = set()
    for item in fields.each("hours"):
        unit = item.place["unit"] = item.text("unit")
        hour, service, verdict = (
            item.trading_hour(),
            item.choice("service", Service),
            item.choice("verdict", Verdict),
        )
        volume_mw, price = item.whole("volume_mw"), item.scaled("price", 2)
        decided = item.flag("decided_provided") if verdict is Verdict.NO_DATA else None
        if not (unit and hour and service and verdict) or volume_mw is None or price is None:
            continue
        if hour.date not in decade:
            item.fault("date", "outside_decade", _("the day is outside the decade."))
        if (unit, service, hour) in seen:
            item.fault("hour", "duplicate_hour", _("This hour is given twice."))
        seen.add((unit, service, hour))
        ruling = None if decided is None else Ruling(decided)
        yield AllottedHour(unit, service, hour, volume_mw, price, Finding(verdict), ruling)
