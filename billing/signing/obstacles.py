"""What stands between an open act and a signature."""

from django.utils.translation import gettext as _

from billing.acts.models import Act
from billing.signatures.selectors import open_doubts, provider_signature
from core.rules.refusals import Fault, OutOfOrder


def staleness(act: Act) -> list[Fault]:
    """An open act is withdrawn as its inputs change, but not by a change of the Register or an upgrade."""
    if not (act.is_open and act.case.kind.is_outdated(act)):
        return []
    message = _(
        "The period now comes to other figures than this act states. It must be withdrawn or refused, and a new one issued."
    )
    return [Fault(code="act_outdated", message=message)]


def require_current(act: Act) -> None:
    for fault in staleness(act):
        raise OutOfOrder(fault.code, fault.message)


def signing_obstacles(act: Act) -> list[Fault]:
    """The operator signs only over signatures that the platform verified or an officer checked."""
    faults = []
    for document in [act.issued.pdf, *act.case.kind.signed_inputs(act)[-1:]]:
        signature = provider_signature(document)
        if signature is None:
            message = _("The provider's signature on “%s” was found invalid.") % document.name
            remedy = (
                _("The act must be withdrawn or refused, and a new one issued.")
                if document == act.issued.pdf
                else _("The provider must sign the metering again, under Inputs.")
            )
            faults.append(Fault(code="signature_rejected", message=f"{message} {remedy}"))
        else:
            faults += open_doubts(signature)
    return faults
