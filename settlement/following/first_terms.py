"""The provider's two legal terms after a decade: for its metering (7.2) and for its act (8.1)."""

from datetime import date, datetime, timedelta

from billing.cases.terms import start_term
from core.deadlines import services as deadlines
from core.deadlines.models import Deadline
from core.deadlines.services import drop_all, meet_all
from core.deadlines.term import Term
from core.rules.trading_time import kyiv_date
from settlement.decades import events
from settlement.inputs.checklist import metering_tasks
from settlement.inputs.loading import Inputs


def follow_first_terms(inputs: Inputs, *, now: datetime) -> None:
    """With the settlement locked. The caller saves it."""
    settlement = inputs.settlement
    if not inputs.units:
        drop_all(settlement, events.SEND_METERING, now=now)
        return

    def start(term: Term, event_date: date, due_at: datetime | None = None) -> Deadline:
        return start_term(
            term, subject=settlement, case=settlement, event_date=event_date, due_at=due_at, now=now
        )

    # Awards that bind after the decade still leave five days, and so do those that are still to bind.
    binds_at = max(each.sale.binds_at for each in inputs.holdings if each.steps and not each.is_forfeited)
    awarded_date = max(settlement.decade.last_date, _day_ending_at(binds_at))
    for deadline in deadlines.running(settlement, events.SEND_ACT, events.SEND_METERING):
        deadlines.postpone(deadline, event_date=awarded_date, now=now)
    event_date = max(awarded_date, _day_ending_at(now))
    if settlement.act_deadline is None or settlement.act_deadline.state == Deadline.State.DROPPED:
        settlement.act_deadline = start(events.SEND_ACT, event_date)

    readings, signature = metering_tasks(inputs)
    last = settlement.metering_deadline
    if last is None or last.state == Deadline.State.DROPPED or (readings.faults and not last.is_running):
        settlement.metering_deadline = start(events.SEND_METERING, event_date)
    elif signature.faults and not last.is_running and _was_signed(inputs):
        # The signature that met the term was found invalid.
        settlement.metering_deadline = start(events.SEND_METERING, last.event_date, last.due_at)
    if not (readings.faults or signature.faults):
        meet_all(settlement, events.SEND_METERING, now=now)


def _day_ending_at(instant: datetime) -> date:
    """Awards bind at 24:00, which is of the day that ends."""
    return kyiv_date(instant - timedelta.resolution)


def _was_signed(inputs: Inputs) -> bool:
    version = inputs.metering
    return version is not None and inputs.settlement.signatures.filter(document=version.document).exists()
