"""Keeps a settlement's acts, sums and terms in step with its inputs."""

from datetime import date, datetime

from django.db import transaction
from django.utils.translation import gettext as _

from auctions.awards.models import UnitDay
from billing.acts.models import Act
from billing.cases.terms import ask_for_act, remind
from billing.payments.following import follow_signed_acts
from billing.prices.models import DayAhead
from billing.prices.selectors import gas_price_cap
from billing.rules.flow import IN_REVIEW
from billing.signing.closing import withdraw_outdated
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.cautions import caution
from core.db.locks import locked
from core.deadlines import services as deadlines
from core.deadlines.services import drop_all, meet_all
from core.rules.editions import EDITIONS
from core.rules.plant import Fuel
from core.rules.refusals import Fault, OutOfOrder
from core.rules.trading_time import DAY, Decade, day_end, kyiv_date
from settlement.decades import events
from settlement.decades.models import Settlement
from settlement.following.first_terms import follow_first_terms
from settlement.inputs.loading import Inputs, load_inputs
from settlement.inputs.stated import stated_statement
from settlement.rules.digests import awards_digest, inputs_digest, outcome_digest
from settlement.rules.support import supported_gross


def follow_price_task(first_date: date, *, now: datetime) -> None:
    """Keep "Enter the decade's prices" on the officers' list for as long as an award lacks one."""
    decade = Decade(first_date)
    priced = [code for code, edition in EDITIONS.items() if edition.cost_price]
    wanting = Settlement.objects.filter(first_date=first_date, edition_code__in=priced, won_mwh__gt=0)
    days = UnitDay.objects.filter(
        date__range=(first_date, decade.last_date), accepted_mw__gt=0, unit__provider__in=wanting.values("provider"),
        result__auction__edition_code__in=priced, result__auction__first_final_at__isnull=False,
    )  # fmt: skip
    fuels = set(days.values_list("fuel", flat=True).distinct())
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


def follow_inputs(
    settlement: Settlement,
    *,
    now: datetime,
    cause: str = "",
    keeps_acts: bool = False,
    mends_own_slip: bool = False,
) -> Inputs:
    """Call it with the settlement locked, after any change to its awards, metering, fuel or prices.

    `cause` is the auction that may have changed its awards.
    """
    inputs = review(settlement, now=now, cause=cause, keeps_acts=keeps_acts)
    follow_signed_acts(settlement, now=now, mends_own_slip=mends_own_slip)
    return inputs


def review(settlement: Settlement, *, now: datetime, cause: str = "", keeps_acts: bool = False) -> Inputs:
    inputs = load_inputs(settlement)
    _follow_awards(inputs, cause, now=now)
    acts = list(settlement.acts.select_related("issued"))
    follow_first_terms(inputs, now=now)
    for act in acts:
        if act.is_open and not keeps_acts and is_outdated(act, inputs):
            withdraw_outdated(act, now=now)
    if signed := [act for act in acts if act.binds]:
        _follow_correction(signed[-1], inputs, now=now)
        _follow_support(signed[-1], inputs, now=now)
    elif not inputs.units:
        drop_all(settlement, now=now)
    elif not any(act.is_open for act in acts):
        ask_for_act(settlement, now=now)
    settlement.save()
    return inputs


@transaction.atomic
def reopen(*, settlement: Settlement, actor: User, now: datetime) -> None:
    """Let go of what signing fixed: the provider's VAT status, and the readings of release 1.0.0."""
    require(actor, Permission.SETTLE)
    if not locked(settlement).keeps_old_terms:
        raise OutOfOrder(
            "nothing_to_reopen", _("The decade is already calculated by today's rules and details.")
        )
    settlement.whole_results_until, settlement.pays_vat = None, bool(settlement.provider.vat_number)
    meet_all(settlement, events.DECIDE_READINGS, now=now)
    record(
        events.SETTLEMENT_REOPENED, subject=settlement, actor=actor, now=now, notify=settlement.accountants
    )
    follow_inputs(settlement, now=now)


def _follow_awards(inputs: Inputs, cause: str, *, now: datetime) -> None:
    settlement = inputs.settlement
    won_mwh = sum(sum(each.won_mw.values()) for each in inputs.holdings if each.binds)
    digest = awards_digest(inputs.statement)
    # Release 1.0.0 kept no digest.
    if cause and (settlement.won_mwh, settlement.awards_digest or digest) != (won_mwh, digest):
        record(
            events.AWARDS_CHANGED,
            subject=settlement,
            actor=None,
            now=now,
            reason=cause,
            notify=settlement.accountants,
        )
    settlement.won_mwh, settlement.awards_digest, settlement.is_void = won_mwh, digest, not won_mwh
    settlement.save()


def is_outdated(act: Act, inputs: Inputs) -> bool:
    """Nobody may sign figures that are out of date. Once sent, an act stands while its volumes and sums do."""
    digest, stated = inputs_digest, act.issued.inputs_digest
    if act.state in IN_REVIEW:
        digest, stated = outcome_digest, act.issued.outcome_digest
    return inputs.calculation is None or digest(inputs.calculation) != stated


def _follow_correction(signed: Act, inputs: Inputs, *, now: datetime) -> None:
    settlement, calculation = inputs.settlement, inputs.calculation
    is_needed = calculation is None or outcome_digest(calculation) != signed.issued.outcome_digest
    if not is_needed:
        drop_all(settlement, events.SEND_NEW_ACT, now=now)
    elif not settlement.needs_correction:
        message = _("Act %s is signed by both parties, and will need a correcting act.") % signed
        caution([Fault(code="needs_correcting_act", message=message)])
        due_at = remind(events.SEND_NEW_ACT, subject=settlement, case=settlement, now=now).due_at
        readers = settlement.both_sides
        record(
            events.CORRECTION_NEEDED, subject=settlement, actor=None, now=now, notify=readers, due_at=due_at
        )
    settlement.needs_correction = is_needed


def _follow_support(signed: Act, inputs: Inputs, *, now: datetime) -> None:
    """What a correction would take away isn't payable, whether or not its act can be made yet."""
    settlement, contested = inputs.settlement, inputs.contested
    was_contested = settlement.uncontested_gross is not None
    settlement.supported_gross = settlement.uncontested_gross = None
    if not (settlement.needs_correction or contested):
        return
    stated = stated_statement(signed.issued)
    if settlement.needs_correction:
        settlement.supported_gross = supported_gross(inputs.statement, stated)
    if contested:
        settlement.uncontested_gross = supported_gross(inputs.statement, stated, without=contested)
    if contested and not was_contested:
        readers = settlement.both_sides
        record(events.PAYMENT_WITHHELD, subject=settlement, actor=None, now=now, notify=readers)
