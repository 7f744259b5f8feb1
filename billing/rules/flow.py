"""The life of an act. Each kind of act gives its own table of transitions."""

from collections.abc import Mapping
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
    DRAWN_UP = "drawn_up", gettext_noop("Waiting for the operator's signature")
    SENT = "sent", gettext_noop("With the company for review")
    DISPUTED = "disputed", gettext_noop("Disputed, and in force until corrected")


class Step(StrEnum):
    SUBMIT = "submit"
    """The company signs, first or second."""
    SIGN = "sign"
    """The operator does."""
    WITHDRAW = "withdraw"
    RECALL = "recall"
    """The operator withdraws its own act."""
    ASK = "ask"
    ANSWER = "answer"
    REFUSE = "refuse"
    DISPUTE = "dispute"
    SILENCE = "silence"
    """The company lets its term pass. A timer takes this step."""
    INVOICE = "invoice"
    REPLACE_INVOICE = "replace_invoice"
    SIGN_INVOICE = "sign_invoice"
    REGISTER_TAX_INVOICE = "register_tax_invoice"
    REPLACE_TAX_INVOICE = "replace_tax_invoice"
    ADJUST_VAT = "adjust_vat"


class Transition(NamedTuple):
    by_operator: bool
    before: tuple[State, ...]
    after: State | None
    """None leaves the state as it is."""
    clause: str | None


IN_REVIEW = (State.SUBMITTED, State.QUESTIONED, State.SENT)
OPEN = (State.ISSUED, State.DRAWN_UP, *IN_REVIEW)
BINDING = (State.SIGNED, State.DISPUTED)


class Flow(NamedTuple):
    first: State
    transitions: Mapping[Step, Transition]

    @property
    def starts_with_operator(self) -> bool:
        return self.first == State.DRAWN_UP

    def transition(self, step: Step) -> Transition:
        if step not in self.transitions:
            raise OutOfOrder("no_such_step", _("An act of this kind has no such step."))
        return self.transitions[step]

    def state_after(self, state: State, step: Step) -> State:
        transition = self.transition(step)
        if state not in transition.before:
            message = _("This can't be done now. The act's state is “%s”.") % state.label
            raise OutOfOrder("wrong_act_state", message, clause=transition.clause)
        return transition.after or state


def invoicing_steps(states: tuple[State, ...], clause: str | None) -> dict[Step, Transition]:
    """The rows for a kind that is paid on the company's invoice."""
    steps = (
        Step.INVOICE, Step.REPLACE_INVOICE, Step.SIGN_INVOICE,
        Step.REGISTER_TAX_INVOICE, Step.REPLACE_TAX_INVOICE, Step.ADJUST_VAT,
    )  # fmt: skip
    return dict.fromkeys(steps, Transition(False, states, None, clause))


def operator_first_steps(clause: str | None) -> dict[Step, Transition]:
    """The rows for an act under the Market Rules: the operator sends it, and the company signs or disputes it."""
    return {
        Step.SIGN: Transition(True, (State.DRAWN_UP,), State.SENT, clause),
        Step.RECALL: Transition(True, (State.DRAWN_UP, State.SENT), State.WITHDRAWN, clause),
        Step.SUBMIT: Transition(False, (State.SENT, State.DISPUTED), State.SIGNED, clause),
        Step.DISPUTE: Transition(False, (State.SENT,), State.DISPUTED, clause),
        Step.SILENCE: Transition(False, (State.SENT,), State.SIGNED, clause),
    }
