"""Who may take which step with an act."""

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.db.locks import locked
from settlement.acts.models import Act
from settlement.rules.act_flow import TRANSITIONS, State, Step, state_after


def permission_for(step: Step) -> Permission:
    return Permission.SETTLE if TRANSITIONS[step].by_operator else Permission.ACCOUNT


def require_step(act: Act, step: Step, actor: User) -> State:
    """The state that the step leads to, if this person may take it now."""
    company_id = None if TRANSITIONS[step].by_operator else act.settlement.provider_id
    require(actor, permission_for(step), company_id=company_id)
    return state_after(State(act.state), step)


def begin_step(act: Act, step: Step, actor: User) -> State:
    """As `require_step`, under the locks, so that of two people at once the second is refused."""
    locked(act.settlement)
    return require_step(locked(act), step, actor)


def open_steps(act: Act, user: User, *, billable: int) -> set[Step]:
    closed = {
        Step.ASK: not act.settlement.edition.has_information_requests,
        Step.INVOICE: billable <= 0 or act.invoice,
        Step.REPLACE_INVOICE: billable <= 0 or not act.invoice,
        Step.REGISTER_TAX_INVOICE: billable <= 0 or act.tax_invoice or not act.settlement.charges_vat,
        Step.REPLACE_TAX_INVOICE: not act.tax_invoice,
    }
    return {
        step
        for step, transition in TRANSITIONS.items()
        if act.state in transition.before and user.can(permission_for(step)) and not closed.get(step)
    }
