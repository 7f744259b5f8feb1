"""A signed act on which a signature is later found invalid. It isn't paid until that party signs again."""

from datetime import datetime

from billing.acts import events
from billing.acts.models import Act
from billing.acts.parties import side_of
from billing.cases.terms import remind
from billing.rules.flow import State
from billing.signatures.models import Signature
from billing.signatures.selectors import open_doubts, provider_signature, standing_signatures
from core.audit.services import record
from core.db.locks import locked
from core.deadlines.services import meet_all
from core.rules.refusals import Fault


def follow_signatures(act: Act, *, now: datetime) -> None:
    """With the case locked."""
    given = standing_signatures().filter(document=act.issued.pdf_id).values_list("by_operator", flat=True)
    standing, lacking = {side_of(is_operator=by_operator) for by_operator in given}, []
    for side, term in events.SIGN_AGAIN.items():
        if side in standing or (side == "provider" and (act.is_tacit or act.state == State.DISPUTED)):
            meet_all(act, term, now=now)
            continue
        lacking.append(side)
        due_at = remind(term, subject=act, case=act.case, now=now).due_at
        if side not in act.lacks_signatures:
            readers = act.case.both_sides
            record(events.SIGNATURE_LOST, subject=act, actor=None, now=now, notify=readers, due_at=due_at)
    if lacking != act.lacks_signatures:
        locked(act).lacks_signatures = lacking
        act.save()


def doubts_about_new_signature(act: Act) -> list[Fault]:
    """The operator signed over the provider's first signature, not over one that has since taken its place."""
    given = Signature.objects.filter(document=act.issued.pdf_id, by_operator=False)
    standing = provider_signature(act.issued.pdf) if given.count() > 1 else None
    return open_doubts(standing) if standing else []
