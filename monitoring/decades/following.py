"""Keeps a decade's report, acts and terms in step with its hours."""

from collections.abc import Iterable
from datetime import date, datetime
from uuid import UUID

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from billing.acts.models import Act
from billing.cases.models import Case
from billing.cases.pairs import hold
from billing.cases.terms import ask_for_act, start_term
from billing.payments.following import follow_signed_acts
from billing.signing.closing import withdraw_outdated
from core.audit.services import record
from core.cautions import caution
from core.deadlines import services as deadlines
from core.rules.refusals import Fault
from core.rules.trading_time import Decade, kyiv_date
from monitoring.decades import events
from monitoring.decades.figures import figures_of
from monitoring.decades.models import PAY, PENALTY, Period
from monitoring.decades.position import Position


def open_periods(provider_id: UUID, dates: Iterable[date]) -> list[Period]:
    """With `SEVERAL_CASES` held."""
    decades = sorted(set(map(Decade.containing, dates)))
    return [Period.open(provider_id, each.first_date, pay=PAY, penalty=PENALTY) for each in decades]


def ask_before_rejudging(periods: QuerySet[Period]) -> None:
    """A worker judges later, when nobody can be asked."""
    if count := periods.filter(reports__serial=1).count():
        message = _(
            "Decades that are reported already will be judged again, and may need a new report and act: %s."
        )
        caution([Fault(code="rejudges_reported", message=message % count)])


def follow_period(period: Period, *, now: datetime) -> None:
    follow_held(hold(period), now=now)


def follow_held(period: Period, *, now: datetime) -> None:
    position = Position.load(period)
    _follow_report(position, now=now)
    for case in period.cases:
        review_case(case, position, now=now)
        follow_signed_acts(case, now=now)


def _follow_report(position: Position, *, now: datetime) -> None:
    period = position.period
    if not position.needs_report:
        deadlines.drop_all(period, events.SEND_REPORT, now=now)
    elif not deadlines.running(period, events.SEND_REPORT).exists():
        since = max(period.last_date, kyiv_date(now))
        start_term(events.SEND_REPORT, subject=period, case=period, event_date=since, now=now)
        if position.report:
            message = _("This changes what was reported for %s. A new report must be sent.")
            caution([Fault(code="outdates_report", message=message % period)])
            record(events.REPORT_OUTDATED, subject=period, actor=None, now=now, notify=period.both_sides)


def review_case(case: Case, position: Position, *, now: datetime) -> None:
    """With the case locked."""
    figures, acts = figures_of(case.kind_code, position), list(case.acts.select_related("issued"))
    for act in acts:
        if act.is_open and act.issued.outcome_digest != figures.outcome_digest:
            withdraw_outdated(act, now=now)

    signed, gross = next((act.issued for act in reversed(acts) if act.binds), None), figures.totals.gross
    was_needed, is_barred = case.needs_correction, position.bar_to_act(case.kind_code, now) is not None
    case.needs_correction = signed is not None and signed.outcome_digest != figures.outcome_digest
    # What a change would take away is held back at once, but is asked back only by a correcting act.
    case.uncontested_gross = gross if signed and gross < signed.gross else None
    may_still_earn = case.kind_code == PAY and bool(position.hours) and is_barred
    case.is_void = not (signed or gross or may_still_earn)
    if case.needs_correction and not was_needed:
        record(events.CORRECTION_NEEDED, subject=case, actor=None, now=now, notify=case.both_sides)
    _follow_act_term(
        case, acts, is_wanted=not is_barred and (case.needs_correction if signed else gross > 0), now=now
    )
    case.save(update_fields=["is_void", "act_deadline", "needs_correction", "uncontested_gross"])


def _follow_act_term(case: Case, acts: list[Act], *, is_wanted: bool, now: datetime) -> None:
    terms = case.kind.terms
    if not is_wanted:
        deadlines.drop_all(case, terms.act, terms.new_act, now=now)
    elif not (any(act.is_open for act in acts) or deadlines.running(case, terms.act, terms.new_act).exists()):
        if acts:
            ask_for_act(case, now=now)
        else:
            case.act_deadline = start_term(terms.act, subject=case, case=case, now=now)
