"""Unallocated money: what it could pay now, and putting it there or aside."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from billing.bank import moving
from billing.bank.books import load_books
from billing.bank.models import BankEntry
from billing.bank.placing import Placing
from billing.bank.proposals import Proposal, chosen_options, propose
from billing.cases.models import SEVERAL_CASES
from billing.ledger.models import Book
from billing.payments.models import Unallocated
from billing.payments.unallocated import release_unallocated, unallocated_money
from billing.rules.bank.books import Action, Booked, Option
from billing.rules.bank.statement import Entry, Party
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.db.locks import lock
from core.rules.refusals import OutOfOrder
from providers.register.models import Provider


def _money() -> QuerySet[Unallocated]:
    rows = unallocated_money().select_related("company", "booking__entry")
    return rows.order_by("date", "created_at", "booking__entry__position", "pk")


def _entry_of(money: Unallocated) -> BankEntry | None:
    return money.booking.entry if hasattr(money, "booking") else None


def allocation_proposals(now: datetime) -> list[Proposal]:
    """One for each sum that is still unallocated, the oldest first, under that sum's id."""
    rows = {str(money.pk): money for money in _money()}
    entries = {id: _as_entry(money) for id, money in rows.items()}
    books = load_books(list(entries.values()), now, with_earlier_entries=False)
    books.unallocated = [
        Booked(id=id, entry=entries[id], company=str(money.company_id) if money.company_id else None)
        for id, money in rows.items()
    ]
    reversed_once = Unallocated.objects.filter(booking__entry__bookings__payment__reversal__isnull=False)
    reversed_once |= Unallocated.objects.filter(payments__reversal__isnull=False)
    doubted = {str(pk) for pk in reversed_once.values_list("pk", flat=True)}
    doubt = _("A payment out of this money was reversed.")
    return [each.doubted(doubt) if each.id in doubted else each for each in propose(entries, books)]


def _as_entry(money: Unallocated) -> Entry:
    if entry := _entry_of(money):
        return replace(entry.as_read, amount=money.left, is_reversal=False)
    party = Party(name=money.company.name, edrpou=money.company.edrpou) if money.company else Party()
    return Entry(amount=money.left, date=money.date, counterparty=party, purpose=money.reference)


def ready(proposals: Sequence[Proposal]) -> list[Proposal]:
    """Those that have found a debt."""
    return [each for each in proposals if each.match.proposal.shares]


@transaction.atomic
def allocate(*, choices: Mapping[str, str], actor: User, now: datetime, seal: str | None = None) -> int:
    """All the choices or none. Money that they leave out stays as it is. Gives how many sums were placed."""
    require(actor, Permission.SETTLE)
    lock(SEVERAL_CASES)
    proposals = allocation_proposals(now)
    options = chosen_options(proposals, choices, seal)
    chosen = [each for each in proposals if each.id in options and options[each.id].action != Action.KEEP]
    cancelled: set[frozenset[str]] = set()
    # Cancelling comes last, and takes what the other choices leave. Two sums may each name the other.
    for proposal in sorted(chosen, key=lambda each: options[each.id].action == Action.CANCEL):
        option = options[proposal.id]
        with moving.blamed_on(proposal):
            if option.action != Action.CANCEL:
                _place(_money().get(pk=proposal.id), option, actor, now)
                moving.confirm_line(proposal, option)
            elif (pair := frozenset([proposal.id, *option.targets])) not in cancelled:
                _cancel_out(list(_money().filter(pk__in=pair)), actor, now)
                cancelled.add(pair)
    return len(chosen)


def _cancel_out(pair: list[Unallocated], actor: User, now: datetime) -> None:
    """As much of each is set aside as the smaller has, from the day on which the later one moved."""
    if len(pair) < 2:
        raise OutOfOrder("nothing_to_cancel", _("Another choice has already used one of these two sums."))
    common, day = min(abs(money.left) for money in pair), max(money.date for money in pair)
    for money in pair:
        amount = common if money.amount > 0 else -common
        release_unallocated(money=money, amount=amount, through=Book.OTHER, day=day, actor=actor, now=now)


def _place(money: Unallocated, option: Option, actor: User, now: datetime) -> None:
    entry = _entry_of(money)
    if option.action == Action.PAY:
        reference = entry.reference if entry else money.reference
        for share in option.shares:
            moving.pay(share, day=money.date, reference=reference, out_of=money, actor=actor, now=now)
        return
    book = Book.OTHER
    if option.action == Action.LINK:
        if entry is None:
            raise OutOfOrder("no_entry", _("This money came from no statement."))
        moving.link(entry, option)
        book = Book.BANK  # the typed payment has booked the same money there
    release_unallocated(money=money, amount=money.left, through=book, day=money.date, actor=actor, now=now)


@transaction.atomic
def reclaim_entry(*, entry: BankEntry, actor: User, now: datetime) -> None:
    """What was marked as other business by mistake becomes unallocated money."""
    require(actor, Permission.SETTLE)
    lock(SEVERAL_CASES)
    placing = Placing.load(entry)
    if not placing.other_business:
        raise OutOfOrder("not_other_business", _("No part of this entry is marked as other business."))
    if not entry.bookings.exists():
        company = Provider.objects.exclude(edrpou="").filter(edrpou=entry.edrpou).first()
        moving.keep(entry, entry.amount, company, actor=actor, now=now)
    for money in placing.kept:
        if aside := money.released_to(Book.OTHER):
            day = max(each.date for each in money.releases.all() if each.through == Book.OTHER)
            release_unallocated(money=money, amount=-aside, through=Book.OTHER, day=day, actor=actor, now=now)
