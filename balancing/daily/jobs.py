"""What the workers do each day: at midnight, and at the operator's time of the check."""

from datetime import date, datetime

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from balancing.acts.timers import follow_all_sending
from balancing.bank.services import ask_for_statements
from balancing.corrections.jobs import resume_corrections
from balancing.daily.unscheduled import issue_unscheduled
from balancing.escrow.positions import load_escrows
from balancing.guarantees.assessing import Prices, assess, load_histories
from balancing.guarantees.events import NO_PRICES
from balancing.inputs.models import INPUTS
from balancing.orders.due import follow_orders
from balancing.parties.models import Market, Party, Side
from balancing.parties.selectors import held, in_pieces
from balancing.rounds.jobs import plan_reports
from balancing.standing.following import follow_held
from balancing.uploads.jobs import take_uploads, waiting_uploads
from core.accounts.roles import Permission
from core.accounts.selectors import staff_with
from core.audit.services import record
from core.db.locks import lock
from core.jobs.pieces import shared_work
from core.rules.trading_time import DAY, kyiv_date

PARTIES_A_CHECK = 100


@shared_work("balancing.new_day", _("Beginning the day"))
@transaction.atomic
def begin_day(*, now: datetime) -> None:
    """It also orders again whatever an earlier failure has left undone."""
    lock(INPUTS, shared=True)
    plan_reports(now=now)
    resume_corrections(now=now)
    ask_for_statements(Market.load(), now=now)
    follow_orders(now=now)
    follow_all_sending(now=now)
    if waiting_uploads().exists():
        take_uploads.order(now=now)


def order_checks(market: Market, *, now: datetime) -> None:
    day, parties = kyiv_date(now) + DAY, Party.objects.order_by("pk")
    pieces = in_pieces(parties.values_list("pk", flat=True), PARTIES_A_CHECK)
    check_parties.order(({"day": str(day), "party_ids": some} for some in pieces), now=now)
    if market.checks_guarantees and parties.filter(role=Side.BRP).exists() and not Prices(day).are_enough:
        record(NO_PRICES, subject=market, actor=None, now=now, notify=staff_with(Permission.SETTLE))


@shared_work("balancing.checks", _("Checking escrow and guarantees"))
@transaction.atomic
def check_parties(*, day: str, party_ids: list[str], now: datetime) -> None:
    """`day` is the trading day. A party that has left the market is still checked for its debts."""
    lock(INPUTS, shared=True)
    parties, prices = held(party_ids), Prices(date.fromisoformat(day))
    escrows = load_escrows([each.pk for each in parties], now=now)
    groups = [each for each in parties if each.is_brp and each.days.holds(prices.trading_date)]
    groups = groups if Market.load().checks_guarantees else []
    histories = load_histories(groups, prices)
    exposed = [
        each
        for each in assess(groups, histories, escrows, prices, now=now)
        if each.held < each.guarantee.obligations
    ]
    if reported := issue_unscheduled([each.party for each in exposed], histories, prices, now=now):
        escrows |= load_escrows(reported, now=now)
    follow_held(parties, escrows, now=now)
