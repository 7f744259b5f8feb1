"""The API's answers, as `serializers` describes them. A month's steps are too many for DRF's own writing."""

from collections.abc import Iterable
from typing import Any

from auctions.offers.entry.desk import Seat
from auctions.offers.entry.preview import Preview
from auctions.offers.services import Submitted
from auctions.rules.offer_difference import Ladder
from auctions.rules.step_json import steps_to_json
from core.rules.amounts import uah_text
from core.rules.refusals import Fault

Json = dict[str, Any]


def faults_json(faults: Iterable[Fault]) -> list[Json]:
    return [fault.as_json() for fault in faults]


def seat_json(seat: Seat) -> Json:
    unit, limits = seat.admission.unit, seat.admission.limits
    return {
        "code": unit.code,
        "name": unit.name,
        "eic": unit.eic,
        "obstacles": faults_json(seat.admission.obstacles),
        "design_fuel": limits.design_fuel,
        "fuels": limits.fuels,
        "pmax_mw": limits.pmax_mw,
        "pmin_mw": limits.pmin_mw,
        "is_held_to_pmin": limits.is_held_to_pmin,
        "is_held_to_need": limits.edition.volume_within_need,
        "price_cap": limits.price_cap and uah_text(limits.price_cap),
        "receipt": seat.in_force and seat.in_force.receipt,
    }


def sent_json(sent: Submitted) -> Json:
    return {"receipt": sent.version.receipt, "warnings": faults_json(sent.warnings)}


def preview_json(preview: Preview) -> Json:
    return {
        "unit": preview.unit.code,
        "fuel": preview.fuel or None,
        "steps": steps_to_json(preview.steps),
        "faults": faults_json(preview.faults),
        "warnings": faults_json(preview.warnings),
        "replaces": preview.in_force and preview.in_force.version.serial,
        "is_in_force": preview.is_in_force,
        "changes": [
            {"date": day, "hour": hour, "before": _ladder(before), "after": _ladder(after)}
            for (day, hour), (before, after) in preview.changes.items()
        ],
    }


def _ladder(ladder: Ladder) -> list[Json]:
    return [{"price": uah_text(price), "volume_mw": volume_mw} for price, volume_mw in ladder]
