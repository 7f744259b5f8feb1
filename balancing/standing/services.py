"""The officer's decisions on a party that hasn't paid (1.7)."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from balancing.escrow.models import Transfer
from balancing.escrow.positions import load_escrows
from balancing.escrow.wording import account_of_operator, wording_of
from balancing.guarantees.selectors import live_instruments, valid_on
from balancing.parties.models import Market, Party
from balancing.parties.selectors import held
from balancing.reports.models import Bill
from balancing.standing import events
from balancing.standing.following import Check, follow_parties, tell
from balancing.standing.models import Episode, Status
from billing.cases.models import SEVERAL_CASES
from billing.payments.following import sum_text
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import lock
from core.deadlines import services as deadlines
from core.rules import formats
from core.rules.field_checks import invalid
from core.rules.refusals import OutOfOrder, required_text
from core.rules.trading_time import LAST_DATE, kyiv_date


def _episode(party: Party, status: Status, *, actor: User, now: datetime) -> Episode:
    require(actor, Permission.SETTLE)
    follow_parties([party.pk], now=now)
    episode = party.episodes.filter(ended_at=None).first()
    if episode is None or episode.status != status:
        raise OutOfOrder("wrong_status", _("The party's status isn't “%s”.") % status.label, clause="1.7")
    return episode


def _reason(text: str) -> str:
    return required_text(text, field="reason", message=_("Give the reason."))


@transaction.atomic
def decide_on_default(*, party: Party, declares: bool, reason: str, actor: User, now: datetime) -> None:
    """A decision that is put off is asked for again in 2 working days."""
    episode, reason = _episode(party, Status.PRE_DEFAULT, actor=actor, now=now), _reason(reason)
    first_term = party.provider.deadlines.filter(subject_id=party.pk, term_code=events.MEND.code).latest(
        "started_at"
    )
    if not first_term.has_passed(now):
        message = _("The party has until %s to end the cause.") % formats.due(first_term.due_at)
        raise OutOfOrder("too_early", message, clause="1.7")
    deadlines.meet_all(party, events.DECIDE, now=now)
    deadlines.drop_all(party, events.WAIT, now=now)
    if not declares:
        deadlines.start(events.WAIT, subject=party, now=now)
        record(events.PUT_OFF, subject=party, actor=actor, now=now, reason=reason)
        return
    episode.default_at = now
    episode.save()
    tell(events.DEFAULT, party, actor=actor, now=now, reason=reason)


@transaction.atomic
def lift_default(
    *, party: Party, has_no_other_grounds: bool, reason: str, actor: User, now: datetime
) -> None:
    """A guarantee that is still short then starts pre-default anew."""
    episode, reason = _episode(party, Status.DEFAULT, actor=actor, now=now), _reason(reason)
    if debt := load_escrows([party.pk], now=now)[party.pk].unfunded:
        message = _("%s UAH of overdue or current debt is still not on the escrow account.")
        raise OutOfOrder("debt_unfunded", message % formats.uah(debt), clause="1.7.5")
    if not has_no_other_grounds:
        message = _("Default is lifted only if the other grounds of clause 1.7.4 are absent.")
        raise invalid("has_no_other_grounds", message, clause="1.7.5")
    episode.ended_at = now
    episode.save()
    deadlines.meet_all(party, events.LIFT, events.MEND, now=now)
    tell(events.LIFTED, party, actor=actor, now=now, reason=reason)
    follow_parties([party.pk], now=now)


@transaction.atomic
def use_guarantee(*, party: Party, actor: User, now: datetime) -> list[Transfer]:
    """Claims the overdue debt from the instruments that expire first (1.7.2)."""
    require(actor, Permission.SETTLE)
    lock(SEVERAL_CASES)
    held([party.pk])
    market, today, claims = Market.load(), kyiv_date(now), list[Transfer]()
    debts = Check(market, now).to_claim(party.pk, load_escrows([party.pk], now=now)[party.pk])
    valid = valid_on(today, live_instruments([party.pk], since=today)[party.pk])
    last = Transfer.objects.filter(purpose=Transfer.Purpose.GUARANTEE).exclude(number__contains="/").count()
    for instrument in sorted(valid, key=lambda each: each.last_date or LAST_DATE):
        for bill_id, debt in debts.items():
            if amount := min(debt, instrument.left):
                number = f"RZG{last + len(claims) + 1:06d}"
                bill, purpose = Bill.objects.get(pk=bill_id), Transfer.Purpose.GUARANTEE
                claim = instrument.claims.create(
                    number=number,
                    party=party,
                    bill=bill,
                    purpose=purpose,
                    amount=amount,
                    payer={"name": instrument.issuer, "edrpou": "", "account": ""},
                    payee=account_of_operator(market),
                    wording=wording_of(number, purpose, party, bill, amount),
                    created_by=actor,
                    created_at=now,
                )
                claims.append(claim)
                debts[bill_id], instrument.claimed = debt - amount, instrument.claimed + amount
    if not claims:
        message = _("There is no overdue debt that a guarantee could cover now.")
        raise OutOfOrder("nothing_to_claim", message, clause="1.7.2")
    reason = "; ".join(f"{each.number}: {sum_text(each.amount)}" for each in claims)
    tell(events.GUARANTEE_USED, party, actor=actor, now=now, reason=reason)
    follow_parties([party.pk], now=now)
    return claims
