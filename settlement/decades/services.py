"""Opens a settlement when awards bind, and keeps its acts and terms in step with its inputs."""

from collections import defaultdict
from datetime import date, datetime
from uuid import UUID

from auctions.results.awards import binding_days
from auctions.results.models import Result, UnitDay
from core.accounts.roles import Permission
from core.accounts.selectors import staff_with
from core.audit.services import record
from core.db.locks import lock, locked
from core.deadlines import services as deadlines
from core.deadlines.models import Deadline
from core.rules.editions import EDITIONS
from core.rules.plant import Fuel
from core.rules.trading_time import DAY, Decade, day_end, kyiv_date
from settlement import events
from settlement.acts.models import Act
from settlement.decades.first_terms import follow_first_terms
from settlement.decades.inputs import Inputs, load_inputs
from settlement.decades.models import Settlement
from settlement.decades.terms import drop_all, meet_all, remind
from settlement.prices.models import DayAhead
from settlement.prices.selectors import gas_price_cap
from settlement.rules.act_flow import IN_REVIEW, OPEN, State
from settlement.rules.digests import inputs_digest, outcome_digest

SEVERAL_SETTLEMENTS = "settlements"
"""The lock to take before those of more than one settlement."""


def open_settlements(result: Result, *, at: datetime) -> None:
    """Runs when a result binds. Those who lost their awards to it are followed up too."""
    lock(SEVERAL_SETTLEMENTS)
    auction = result.auction
    earlier = (
        auction.results.filter(finality__isnull=False, version__lt=result.version).defer("sealed").last()
    )
    before, after = _awards_by_decade(earlier), _awards_by_decade(result)
    changed = sorted(key for key in {*before, *after} if before.get(key) != after.get(key))
    for first_date, provider_id in changed:
        settlement, is_new = Settlement.objects.get_or_create(
            provider_id=provider_id, first_date=first_date, edition_code=auction.edition_code
        )
        locked(settlement)
        event = events.SETTLEMENT_OPENED if is_new else events.AWARDS_CHANGED
        record(
            event, subject=settlement, actor=None, now=at, reason=str(auction), notify=settlement.accountants
        )
        follow_inputs(settlement, now=at)
    for first_date in sorted({first_date for first_date, _provider_id in changed}):
        follow_price_task(first_date, now=at)


def _awards_by_decade(result: Result | None) -> dict[tuple[date, UUID], list[object]]:
    """By the decade's first day and the provider."""
    days = UnitDay.objects.filter(result=result, accepted_mw__gt=0).order_by("unit__code", "date")
    grouped: dict[tuple[date, UUID], list[object]] = defaultdict(list)
    for provider_id, day, *awards in days.values_list("unit__provider", "date", "unit", "fuel", "awards"):
        grouped[Decade.containing(day).first_date, provider_id].append((day, awards))
    return grouped


def follow_price_task(first_date: date, *, now: datetime) -> None:
    """Keep "Enter the decade's prices" on the officers' list for as long as an award lacks one."""
    decade = Decade(first_date)
    priced = [code for code, edition in EDITIONS.items() if edition.cost_price]
    days = binding_days().filter(date__range=(first_date, decade.last_date), accepted_mw__gt=0)
    fuels = set(
        days.filter(result__auction__edition_code__in=priced).values_list("fuel", flat=True).distinct()
    )
    if not fuels and not DayAhead.objects.filter(first_date=first_date).exists():
        return
    day_ahead = locked(DayAhead.objects.get_or_create(first_date=first_date)[0])
    lacks_cap = Fuel.GAS in fuels and gas_price_cap(decade) is None
    if not (lacks_cap or (fuels and day_ahead.price is None)):
        meet_all(day_ahead, now=now)
    elif not deadlines.running(day_ahead).exists():
        # Early enough for providers to make their acts within their own five days.
        due_at = day_end(max(decade.last_date, kyiv_date(now)) + 2 * DAY)
        deadlines.start(events.ENTER_PRICES, subject=day_ahead, due_at=due_at, now=now)


def follow_inputs(settlement: Settlement, *, now: datetime) -> Inputs:
    """Call it with the settlement locked, after any change to its awards, metering, fuel or prices."""
    inputs = load_inputs(settlement)
    settlement.won_mwh = sum(sum(unit.won_mw.values()) for unit in inputs.units.values())
    acts = list(settlement.acts.select_related("issued"))
    follow_first_terms(inputs, now=now)
    for act in acts:
        if act.state in OPEN:
            _withdraw_if_outdated(act, inputs, now=now)
    if signed := [act for act in acts if act.state == State.SIGNED]:
        _follow_correction(signed[-1], inputs, now=now)
    elif not inputs.units:
        drop_all(settlement, now=now)
    elif not any(act.is_open for act in acts):
        _ask_for_act(settlement, now=now)
    settlement.save()
    return inputs


def _withdraw_if_outdated(act: Act, inputs: Inputs, *, now: datetime) -> None:
    """Nobody may sign figures that are out of date. Once sent, an act stands while its volumes and sums do."""
    digest, stated = inputs_digest, act.issued.inputs_digest
    if act.state in IN_REVIEW:
        digest, stated = outcome_digest, act.issued.outcome_digest
    if inputs.calculation and digest(inputs.calculation) == stated:
        return
    readers = list(inputs.settlement.accountants)
    if act.state in IN_REVIEW:
        readers += staff_with(Permission.SETTLE)
    due_at = close_unsigned(act, State.WITHDRAWN, now=now)
    record(events.ACT_OUTDATED, subject=act, actor=None, now=now, notify=readers, due_at=due_at)


def close_unsigned(act: Act, state: State, *, now: datetime) -> datetime:
    """End an act that won't be signed. Gives the time by which the next one is wanted."""
    locked(act).state = state
    act.save()
    drop_all(act, now=now)
    return _ask_for_act(act.settlement, now=now).due_at


def _ask_for_act(settlement: Settlement, *, now: datetime) -> Deadline:
    first_term = deadlines.running(settlement, events.SEND_ACT).first()
    return first_term or remind(events.SEND_NEW_ACT, subject=settlement, settlement=settlement, now=now)


def _follow_correction(signed: Act, inputs: Inputs, *, now: datetime) -> None:
    settlement, calculation = inputs.settlement, inputs.calculation
    is_needed = calculation is None or outcome_digest(calculation) != signed.issued.outcome_digest
    if not is_needed:
        drop_all(settlement, events.SEND_NEW_ACT, now=now)
    elif not settlement.needs_correction:
        due_at = remind(events.SEND_NEW_ACT, subject=settlement, settlement=settlement, now=now).due_at
        readers = [*settlement.accountants, *staff_with(Permission.SETTLE)]
        record(
            events.CORRECTION_NEEDED, subject=settlement, actor=None, now=now, notify=readers, due_at=due_at
        )
    settlement.needs_correction = is_needed
