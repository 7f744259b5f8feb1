from datetime import date, datetime, time
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from balancing.daily import events
from balancing.daily.jobs import order_checks
from balancing.daily.timers import restart_timers
from balancing.escrow.models import IS_WAITING, Transfer
from balancing.inputs.models import INPUTS
from balancing.parties.models import Market, Party
from balancing.rounds.jobs import plan_reports
from balancing.rounds.models import Round
from balancing.rules import terms
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import lock, locked
from core.deadlines import services as deadlines
from core.installation.models import OperatorProfile
from core.rules.codes import clean_iban
from core.rules.field_checks import invalid
from core.rules.refusals import BadInput
from core.rules.trading_time import kyiv_date

OLDEST_START_DAYS = 400


@transaction.atomic
def save_settings(
    *, first_date: date, special_iban: str, actor: User, now: datetime, **others: Any
) -> Market:
    require(actor, Permission.ADMINISTER)
    lock(INPUTS)
    market = locked(found) if (found := Market.objects.first()) else Market(first_date=first_date)
    if first_date != market.first_date and Round.objects.exists():
        raise invalid("first_date", _("It can't change once a period has ended."))
    if first_date.day != 1 or (not found and (kyiv_date(now) - first_date).days > OLDEST_START_DAYS):
        raise invalid("first_date", _("Give the first day of a month, at most a year ago."))
    changes = {"first_date": first_date, "special_iban": _special_account(special_iban, market), **others}
    details = {name: str(value) for name, value in changes.items() if getattr(market, name) != value}
    todays_check = (
        deadlines.running(market, events.CHECK).filter(due_at__lt=terms.next_on_clock(now, time())).exists()
    )
    vars(market).update(changes)
    market.save()

    restart_timers(market, now=now)
    if todays_check and terms.on_clock(kyiv_date(now), market.check_time) <= now:
        order_checks(market, now=now)
    record(events.SETTINGS_SAVED, subject=market, actor=actor, now=now, details=details)
    plan_reports(now=now)
    return market


def _special_account(text: str, market: Market) -> str:
    try:
        iban = clean_iban(text)
    except BadInput as refusal:
        raise invalid("special_iban", refusal.message, code=refusal.code) from None
    if iban == OperatorProfile.load().iban or Party.objects.filter(escrow_iban=iban).exists():
        raise invalid(
            "special_iban", _("This is the operator's ordinary account, or a party's escrow account.")
        )
    if iban != market.special_iban and Transfer.objects.filter(IS_WAITING).exists():
        raise invalid("special_iban", _("It can't change while transfers wait for the bank."))
    return iban
