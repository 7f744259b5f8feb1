"""The two ends of an act's way: it binds, or it never will. Call these with the case locked."""

from datetime import datetime

from django.utils.translation import gettext as _

from billing.acts import events
from billing.acts.models import Act
from billing.cases.terms import ask_for_act, remind
from billing.ledger.services import post_act
from billing.payments.account import Account, Debt
from billing.payments.events import ADJUST_VAT
from billing.payments.following import follow_case
from billing.rules.flow import IN_REVIEW, State
from core.audit.services import record
from core.cautions import caution
from core.db.locks import locked
from core.deadlines import services as deadlines
from core.rules.refusals import Fault


def bind(act: Act, state: State, *, now: datetime) -> None:
    """Its figures apply from now on, and go into the books."""
    case, did_bind = act.case, act.binds
    before = Account.load(case, now).debts
    act.state = state
    act.save()
    deadlines.meet(act.review_deadline, now=now)
    deadlines.drop_all(act, events.INFORM, now=now)
    if not did_bind:
        case.pays_vat = case.charges_vat
        case.save()
        post_act(act, now=now)
        _ask_for_vat_adjustment(act, before, now=now)
    follow_case(case, now=now)


def _ask_for_vat_adjustment(act: Act, before: list[Debt], *, now: datetime) -> None:
    """A tax invoice that isn't registered yet is simply made for the lower sum."""
    pairs = zip(before, Account.load(act.case, now).debts, strict=False)
    act.vat_to_adjust = sum(old.owed.vat - new.owed.vat for old, new in pairs if old.act.tax_invoice)
    if act.vat_to_adjust:
        act.save()
        remind(ADJUST_VAT, subject=act, case=act.case, now=now)


def close_unsigned(act: Act, state: State, *, now: datetime) -> datetime | None:
    """Gives the time by which the next act is wanted, if one is."""
    locked(act).state = state
    act.save()
    deadlines.drop_all(act, now=now)
    deadlines.drop(act.review_deadline, now=now)
    if act.case.is_void and not act.correction:
        deadlines.drop_all(act.case, now=now)
        return None
    return ask_for_act(act.case, now=now).due_at


def withdraw_outdated(act: Act, *, now: datetime) -> None:
    """For a kind to call when an open act's inputs have changed."""
    case = act.case
    readers = case.side(is_operator=case.kind.flow.starts_with_operator)
    message = _("This withdraws act %s. A new one must be issued.")
    if act.state in IN_REVIEW:
        readers = case.both_sides
        message = _(
            "This withdraws act %s, which is signed and under review. A new one must be issued, signed and reviewed."
        )
    caution([Fault(code="withdraws_act", message=message % act)])
    due_at = close_unsigned(act, State.WITHDRAWN, now=now)
    record(events.ACT_OUTDATED, subject=act, actor=None, now=now, notify=readers, due_at=due_at)
