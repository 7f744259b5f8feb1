"""The life of a reserve act (8.1, 8.2), as one table of transitions."""

from billing.rules.flow import Flow, invoicing_steps
from billing.rules.flow import State as State
from billing.rules.flow import Step as Step
from billing.rules.flow import Transition as Transition

IN_REVIEW = (State.SUBMITTED, State.QUESTIONED)
OPEN = (State.ISSUED, *IN_REVIEW)

TRANSITIONS = {
    Step.SUBMIT: Transition(False, (State.ISSUED,), State.SUBMITTED, "8.1"),
    Step.WITHDRAW: Transition(False, OPEN, State.WITHDRAWN, "8.1"),
    Step.ASK: Transition(True, (State.SUBMITTED,), State.QUESTIONED, "8.2"),
    Step.ANSWER: Transition(False, (State.QUESTIONED,), State.SUBMITTED, "8.2"),
    Step.SIGN: Transition(True, IN_REVIEW, State.SIGNED, "8.2"),
    Step.REFUSE: Transition(True, IN_REVIEW, State.REFUSED, "8.2"),
    **invoicing_steps((*IN_REVIEW, State.SIGNED), "8.3"),
}
FLOW = Flow(State.ISSUED, TRANSITIONS)


def state_after(state: State, step: Step) -> State:
    return FLOW.state_after(state, step)
