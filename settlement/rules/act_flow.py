"""The life of an act (8.1, 8.2), as one table of transitions."""

from enum import StrEnum
from typing import NamedTuple

from core.rules.i18n import _, gettext_noop
from core.rules.plant import Labelled
from core.rules.refusals import OutOfOrder


class State(Labelled):
    ISSUED = "issued", gettext_noop("Waiting for the provider's signature")
    SUBMITTED = "submitted", gettext_noop("With the operator for review")
    QUESTIONED = "questioned", gettext_noop("Waiting for the provider's information")
    SIGNED = "signed", gettext_noop("Signed by both parties")
    REFUSED = "refused", gettext_noop("Act refused")
    WITHDRAWN = "withdrawn", gettext_noop("Act withdrawn")


class Step(StrEnum):
    SUBMIT = "submit"
    WITHDRAW = "withdraw"
    ASK = "ask"
    ANSWER = "answer"
    SIGN = "sign"
    REFUSE = "refuse"
    INVOICE = "invoice"
    REPLACE_INVOICE = "replace_invoice"
    REGISTER_TAX_INVOICE = "register_tax_invoice"
    REPLACE_TAX_INVOICE = "replace_tax_invoice"


class Transition(NamedTuple):
    by_operator: bool
    before: tuple[State, ...]
    after: State | None
    """None leaves the state as it is."""
    clause: str


IN_REVIEW = (State.SUBMITTED, State.QUESTIONED)
OPEN = (State.ISSUED, *IN_REVIEW)
_BILLING = Transition(False, (*IN_REVIEW, State.SIGNED), None, "8.3")

TRANSITIONS = {
    Step.SUBMIT: Transition(False, (State.ISSUED,), State.SUBMITTED, "8.1"),
    Step.WITHDRAW: Transition(False, OPEN, State.WITHDRAWN, "8.1"),
    Step.ASK: Transition(True, (State.SUBMITTED,), State.QUESTIONED, "8.2"),
    Step.ANSWER: Transition(False, (State.QUESTIONED,), State.SUBMITTED, "8.2"),
    Step.SIGN: Transition(True, IN_REVIEW, State.SIGNED, "8.2"),
    Step.REFUSE: Transition(True, IN_REVIEW, State.REFUSED, "8.2"),
    Step.INVOICE: _BILLING,
    Step.REPLACE_INVOICE: _BILLING,
    Step.REGISTER_TAX_INVOICE: _BILLING,
    Step.REPLACE_TAX_INVOICE: _BILLING,
}


def state_after(state: State, step: Step) -> State:
    transition = TRANSITIONS[step]
    if state not in transition.before:
        message = _("This can't be done now. The act's state is “%s”.") % state.label
        raise OutOfOrder("wrong_act_state", message, clause=transition.clause)
    return transition.after or state
