from datetime import date, datetime

from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.cautions import caution
from core.rules.amounts import uah_text
from core.rules.field_checks import invalid, require_between
from core.rules.refusals import Fault, required_text
from core.rules.trading_time import FIRST_DATE
from curtailment.account import events
from curtailment.account.models import Funding


@transaction.atomic
def fund_account(*, date: date, amount: int, reference: str, actor: User, now: datetime) -> Funding:
    require(actor, Permission.SETTLE)
    require_between(date, field="date", first=FIRST_DATE, now=now)
    reference = required_text(reference, field="reference", message=_("Give the reason."))
    if not amount:
        raise invalid("amount", _("Give a sum other than 0."))
    if Funding.objects.filter(date=date, amount=amount).exists():
        caution([Fault(code="same_funding", message=_("The same sum is already entered for this day."))])
    funding = Funding.objects.create(
        date=date, amount=amount, reference=reference, created_by=actor, created_at=now
    )
    record(
        events.FUNDED,
        subject=funding,
        actor=actor,
        now=now,
        reason=reference,
        details={"amount": uah_text(amount)},
    )
    return funding
