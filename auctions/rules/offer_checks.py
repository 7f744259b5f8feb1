"""Why an offer is rejected (4.1–4.3), and what its owner is warned of."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby
from operator import itemgetter

from auctions.rules.steps import MAX_PRICE, MAX_STEPS_PER_HOUR, Step
from core.rules import formats
from core.rules.editions import Edition
from core.rules.i18n import _
from core.rules.plant import DesignFuel, Fuel
from core.rules.refusals import Fault
from core.rules.trading_time import TradingHour, no_such_hour

Hour = tuple[date, int]


@dataclass(frozen=True, kw_only=True)
class Limits:
    """All that one unit's offer in one auction is held to."""

    edition: Edition
    unit: str
    need_mw: Mapping[Hour, int]
    design_fuel: DesignFuel
    pmax_mw: int
    pmin_mw: int
    gas_m3_per_mwh: Decimal | None = None
    contracted_gas_m3: int = 0

    @property
    def fuels(self) -> tuple[Fuel, ...]:
        return self.edition.fuels[self.design_fuel]

    @property
    def price_cap(self) -> int | None:
        return self.edition.price_caps[self.design_fuel] if self.edition.price_caps else None

    @property
    def is_held_to_pmin(self) -> bool:
        return self.edition.coal_volume_within_pmin and self.design_fuel == DesignFuel.COAL


def tidy(steps: Iterable[Step]) -> list[Step]:
    """The one order of an offer's steps, without those of 0 MW, which mean no step."""
    return sorted(step for step in steps if step.volume_mw)


def offer_faults(fuel: str, steps: Sequence[Step], limits: Limits) -> list[Fault]:
    """Every ground for rejecting tidy steps, in order of hour."""
    clauses = limits.edition.clauses
    faults = []
    if fuel not in limits.fuels:
        message = _("This unit may name only these fuels: %s.") % ", ".join(f.label for f in limits.fuels)
        if not fuel:
            message = _("Choose the fuel that the unit will burn.")
        faults.append(
            Fault(
                code="fuel_not_allowed",
                message=message,
                clause=clauses.one_fuel,
                field="fuel",
                unit=limits.unit,
            )
        )
    if not steps:
        message = _("The offer has no step with a volume. To take an offer back, withdraw it.")
        faults.append(Fault(code="no_steps", message=message, clause=clauses.offer_form, unit=limits.unit))
    for (day, hour), group in groupby(steps, itemgetter(0, 1)):
        for code, message, clause in _hour_problems(day, hour, list(group), limits):
            faults.append(
                Fault(code=code, message=message, clause=clause, unit=limits.unit, date=day, hour=hour)
            )
    if limits.edition.needs_gas_contract and limits.gas_m3_per_mwh is not None:
        required = limits.gas_m3_per_mwh * sum(step.volume_mw for step in steps)
        if required > limits.contracted_gas_m3:
            message = _(
                "The offer needs %(required)s m³ of gas, and the unit's contracts for the period cover %(held)s m³."
            )
            message %= {
                "required": formats.number(required),
                "held": formats.number(limits.contracted_gas_m3),
            }
            faults.append(
                Fault(code="gas_contract_short", message=message, clause=clauses.admission, unit=limits.unit)
            )
    return faults


def _hour_problems(day: date, hour: int, steps: list[Step], limits: Limits) -> Iterator[tuple[str, str, str]]:
    clauses, need_mw = limits.edition.clauses, limits.need_mw.get((day, hour))
    if need_mw is None:
        if TradingHour(day, hour).exists:
            yield "hour_not_in_auction", _("The auction doesn't buy for this hour."), clauses.offer_form
        else:
            yield "no_such_hour", no_such_hour(day), clauses.offer_form
    if len(steps) > MAX_STEPS_PER_HOUR:
        message = _("An hour may have %(most)s price steps at most, and this one has %(count)s.")
        yield (
            "too_many_steps",
            message % {"most": MAX_STEPS_PER_HOUR, "count": len(steps)},
            clauses.offer_form,
        )

    if steps[0].price < 0:
        yield "negative_price", _("A price can't be negative."), clauses.offer_limits
    cap = limits.price_cap or MAX_PRICE
    if steps[-1].price > cap:
        message = _("The price %(price)s is above the cap of %(cap)s UAH/MW.")
        message %= {"price": formats.uah(steps[-1].price), "cap": formats.uah(cap)}
        yield "price_above_cap", message, clauses.rejection

    volumes = [step.volume_mw for step in steps]
    total = sum(volumes)
    if min(volumes) < 0:
        yield "negative_volume", _("A volume can't be negative."), clauses.offer_limits
    if total > limits.pmax_mw:
        message = _("The steps add up to %(total)s MW, above the declared Pmax of %(limit)s MW.")
        yield "above_pmax", message % {"total": total, "limit": limits.pmax_mw}, clauses.rejection
    elif total > limits.pmin_mw and limits.is_held_to_pmin:
        message = _(
            "The steps add up to %(total)s MW, and a coal unit may offer at most its Pmin of %(limit)s MW."
        )
        yield "above_pmin", message % {"total": total, "limit": limits.pmin_mw}, clauses.offer_limits
    if limits.edition.volume_within_need and need_mw is not None and total > need_mw:
        message = _("The steps add up to %(total)s MW, above the hour's need of %(limit)s MW.")
        yield "above_need", message % {"total": total, "limit": need_mw}, clauses.offer_limits


def oversold_faults(steps: Sequence[Step], limits: Limits, *, free_mw: Mapping[Hour, int]) -> list[Fault]:
    """`free_mw` is what the plant's awards in other auctions leave of Pmax, for the hours in which it has any."""
    faults, clause = [], limits.edition.clauses.rejection
    message = _(
        "The steps add up to %(total)s MW, and the plant's awards in other auctions leave %(free)s MW of the Pmax of %(limit)s MW."
    )
    for (day, hour), group in groupby(steps if free_mw else (), itemgetter(0, 1)):
        total, free = sum(step.volume_mw for step in group), free_mw.get((day, hour), limits.pmax_mw)
        if free < total <= limits.pmax_mw:
            text = message % {"total": total, "free": free, "limit": limits.pmax_mw}
            faults.append(
                Fault(
                    code="above_pmax_with_awards",
                    message=text,
                    clause=clause,
                    unit=limits.unit,
                    date=day,
                    hour=hour,
                )
            )
    return faults


def overcommitment_warnings(
    steps: Sequence[Step], limits: Limits, *, won_mw: Mapping[Hour, int]
) -> list[Fault]:
    """For one unit's own awards. The platform follows the whole plant, with `oversold_faults`."""
    warnings = []
    message = _(
        "With the %(won)s MW won in other auctions, these %(total)s MW exceed the Pmax of %(limit)s MW."
    )
    for (day, hour), group in groupby(steps if won_mw else (), itemgetter(0, 1)):
        total, won = sum(step.volume_mw for step in group), won_mw.get((day, hour), 0)
        if total <= limits.pmax_mw < total + won:
            text = message % {"won": won, "total": total, "limit": limits.pmax_mw}
            warnings.append(
                Fault(code="above_pmax_with_awards", message=text, unit=limits.unit, date=day, hour=hour)
            )
    return warnings
