"""Prices that look as if they were in the wrong unit. A person confirms them before they are used."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from core.rules import formats
from core.rules.amounts import KOPECKS_PER_UAH
from core.rules.i18n import _
from core.rules.plant import Fuel
from core.rules.refusals import BadInput, Fault

USUAL_FUEL_PRICE = (1, 200)
USUAL_DAM_UAH = (100, 50_000)


def ask(questions: Iterable[Fault], *, confirm: bool) -> None:
    """Refuse until the sender confirms."""
    asked = list(questions)
    if asked and not confirm:
        message = _("Correct the figures, or confirm that they are right.")
        faults = [*asked, Fault(code="unconfirmed", message=message, field="confirm")]
        raise BadInput("needs_confirmation", _("Some figures look wrong."), faults=faults)


def unusual(field: str, value: Decimal, bounds: tuple[int, int], low: str, high: str) -> Iterator[Fault]:
    if not bounds[0] <= value <= bounds[1]:
        hint = low if value < bounds[0] else high
        message = _("%(value)s is outside the usual %(low)s to %(high)s. %(hint)s")
        low, high = map(formats.number, bounds)
        message %= {"value": formats.number(value), "low": low, "high": high, "hint": hint}
        yield Fault(code=f"unusual_{field}", message=message.strip(), field=field)


def fuel_price_questions(fuel: Fuel, price: Decimal, *, field: str = "price") -> Iterator[Fault]:
    high = (
        _("Is it UAH per 1000 m³, not per m³?") if fuel == Fuel.GAS else _("Is it UAH per tonne, not per kg?")
    )
    return unusual(field, price, USUAL_FUEL_PRICE, "", high)


def dam_price_questions(kopecks: int, *, field: str = "price") -> Iterator[Fault]:
    low, high = _("Is it UAH per kWh, not per MWh?"), _("Is it kopecks, not UAH?")
    return unusual(field, Decimal(kopecks) / KOPECKS_PER_UAH, USUAL_DAM_UAH, low, high)
