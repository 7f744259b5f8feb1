"""Who may take which step with an act."""

from billing.acts.models import Act
from billing.rules.flow import State, Step, Transition
from billing.signatures.selectors import provider_signature
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.db.locks import locked


def _permission_for(transition: Transition) -> Permission:
    return Permission.SETTLE if transition.by_operator else Permission.ACCOUNT


def require_step(act: Act, step: Step, actor: User) -> State:
    """The state that the step leads to, if this person may take it now."""
    kind = act.case.kind
    transition = kind.flow.transition(step)
    require(
        actor, _permission_for(transition), company_id=None if transition.by_operator else act.provider_id
    )
    state = kind.flow.state_after(State(act.state), step)
    if refusal := kind.bars(act.case, step):
        raise refusal
    return state


def begin_step(act: Act, step: Step, actor: User) -> State:
    """As `require_step`, under the locks, so that of two people at once the second is refused."""
    locked(act.case)
    return require_step(locked(act), step, actor)


def open_steps(act: Act, user: User, *, billable: int) -> set[Step]:
    case, invoice = act.case, act.invoice
    closed = {
        Step.SILENCE: True,
        Step.INVOICE: billable <= 0 or invoice,
        Step.REPLACE_INVOICE: billable <= 0 or not invoice,
        Step.SIGN_INVOICE: not invoice or provider_signature(invoice.pdf),
        Step.REGISTER_TAX_INVOICE: billable <= 0 or act.tax_invoice or not case.needs_tax_invoice,
        Step.REPLACE_TAX_INVOICE: not act.tax_invoice,
        Step.ADJUST_VAT: not act.vat_to_adjust,
    }
    return {
        step
        for step, transition in case.kind.flow.transitions.items()
        if act.state in transition.before
        and user.can(_permission_for(transition))
        and not (closed.get(step) or case.kind.bars(case, step))
    }
