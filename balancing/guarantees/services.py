from datetime import date, datetime

from django.db import transaction
from django.utils.translation import gettext as _

from balancing.escrow.models import IS_WAITING
from balancing.guarantees import events
from balancing.guarantees.models import Instrument
from balancing.guarantees.selectors import cover_on, latest_assessments, live_instruments
from balancing.parties.models import Party
from balancing.parties.selectors import accountants_of, held
from billing.payments.following import sum_text
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.cautions import caution
from core.deadlines import services as deadlines
from core.rules import formats
from core.rules.field_checks import invalid
from core.rules.refusals import Fault, OutOfOrder, required_text
from core.rules.trading_time import day_end, kyiv_date


@transaction.atomic
def add_instrument(
    *,
    party: Party,
    form: str,
    issuer: str,
    number: str,
    amount: int,
    first_date: date,
    last_date: date | None = None,
    actor: User,
    now: datetime,
) -> Instrument:
    require(actor, Permission.SETTLE)
    held([party.pk])
    if amount <= 0:
        raise invalid("amount", _("Give a number above 0."))
    if last_date is None and form == Instrument.Form.BANK:
        raise invalid("last_date", _("A bank guarantee has a day of expiry."), code="required")
    if last_date and last_date < max(first_date, kyiv_date(now)):
        raise invalid("last_date", _("It expires before it starts, or has expired already."))
    named = {
        "issuer": required_text(issuer, field="issuer", message=_("Name the bank.")),
        "number": required_text(number, field="number", message=_("Give the number.")),
    }
    if party.instruments.filter(released_at=None, **named).exists():
        raise invalid(
            "number",
            _("This guarantee is already entered. To change it, release it first."),
            code="duplicate",
        )
    instrument = party.instruments.create(
        form=form,
        amount=amount,
        first_date=first_date,
        last_date=last_date,
        created_by=actor,
        created_at=now,
        **named,
    )
    if last_date:
        deadlines.start(
            events.RENEW, subject=instrument, company_id=party.provider_id, due_at=day_end(last_date), now=now
        )
    readers = accountants_of([party])[party]
    record(
        events.INSTRUMENT_ADDED,
        subject=instrument,
        actor=actor,
        now=now,
        reason=sum_text(amount),
        notify=readers,
    )
    return instrument


@transaction.atomic
def release_instrument(*, instrument: Instrument, reason: str, actor: User, now: datetime) -> None:
    """The next daily check goes by what is left."""
    require(actor, Permission.SETTLE)
    [party] = held([instrument.party_id])
    instrument.refresh_from_db()
    if instrument.released_at:
        raise OutOfOrder("already_released", _("This guarantee is already released."))
    if instrument.claims.filter(IS_WAITING).exists():
        raise OutOfOrder("claim_waiting", _("A claim on it is still unpaid. Cancel the claim first."))
    instrument.release_reason = required_text(reason, field="reason", message=_("Give the reason."))
    instrument.released_at, today = now, kyiv_date(now)
    instrument.save()
    deadlines.drop_all(instrument, now=now)
    latest, left = (
        latest_assessments([party.pk]).get(party.pk),
        live_instruments([party.pk], since=today)[party.pk],
    )
    if latest and (short := latest.required - cover_on(today, left)) > 0:
        message = _("What is left is %s UAH less than the required guarantee.") % formats.uah(short)
        caution([Fault(code="leaves_short", message=message)])
    readers = accountants_of([party])[party]
    record(
        events.INSTRUMENT_RELEASED, subject=instrument, actor=actor, now=now, reason=reason, notify=readers
    )
