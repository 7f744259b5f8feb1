"""What booking a file would do, worked out afresh each time and never stored."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property

from django.utils.translation import gettext as _

from billing.bank.books import load_books
from billing.bank.models import BankEntry, StatementFile
from billing.bank.proposals import Proposal, propose, seal_of
from billing.orders.models import PaymentOrder
from billing.rules.bank.checks import booking_faults
from billing.rules.bank.identity import look_alikes, pair_off
from billing.rules.bank.orders import taken_apart
from billing.rules.bank.reading import read_statements
from billing.rules.bank.statement import Entry, Statement, same_account
from core.installation.models import OperatorProfile
from core.rules import formats
from core.rules.refusals import Fault, TooLarge
from core.rules.trading_time import kyiv_date

MOST_NEW_ENTRIES = 2_000
"""They are booked in one transaction, for which everything else on SQLite waits."""
# Each gives the operator's accounts whose statements a system books itself.
OTHER_ACCOUNTS: list[Callable[[], Iterable[str]]] = []
_DATES_APART = timedelta(days=31)
"""How far an entry's day in one format may be from its day in another."""


@dataclass(frozen=True)
class Checked:
    statement: Statement
    faults: list[Fault]
    """With any, nothing of it is booked."""
    new: dict[str, Entry]
    """By their positions in the file."""
    known: int
    alike: dict[str, Entry] = field(default_factory=dict)
    """For a new entry, the one of another day that it may repeat."""


@dataclass(frozen=True)
class Review:
    statements: list[Checked]
    now: datetime

    @cached_property
    def proposals(self) -> list[Proposal]:
        new = [pair for each in self.statements for pair in each.new.items()]
        # Some banks list the latest first, and a return must follow what it takes back.
        entries = dict(sorted(new, key=lambda pair: pair[1].date))
        alike = {id: entry for each in self.statements for id, entry in each.alike.items()}
        message = _(
            "An entry like it is booked for %s. If the money moved only once, choose not to book this one."
        )
        return [
            each.doubted(message % formats.day(alike[each.id].date)) if each.id in alike else each
            for each in propose(entries, load_books(list(entries.values()), self.now))
        ]

    @property
    def seal(self) -> str:
        return seal_of(self.proposals)


def statements_in(upload: StatementFile) -> list[Statement]:
    with upload.file.content.open("rb") as file:
        return read_statements(file.read())


def review(statements: Sequence[Statement], now: datetime) -> Review:
    operator = OperatorProfile.load()
    own = {operator.iban, *BankEntry.objects.order_by().values_list("own_account", flat=True).distinct()}
    own |= {*PaymentOrder.objects.values_list("payer_iban", flat=True)}
    seen, checked, position = _booked_around(statements), [], 1
    for statement in statements:
        account, transfers = statement.owner.account, _transfers(statement)
        faults = booking_faults(statement, accounts=own, edrpou=operator.edrpou, today=kyiv_date(now))
        if any(same_account(account, other) for listed in OTHER_ACCOUNTS for other in listed()):
            message = _("Account %s is the balancing market's. Book its statement there, under Escrow.")
            faults.append(Fault(code="other_account", message=message % account))
        if faults:
            checked.append(Checked(statement, faults, {}, 0))
        else:
            earlier = [entry for other, entry in seen if same_account(account, other)]
            known = pair_off(transfers, earlier)
            alike = {str(position + at): earlier[was] for at, was in look_alikes(transfers, earlier).items()}
            new = {str(position + at): entry for at, entry in enumerate(transfers) if at not in known}
            seen += [(account, entry) for entry in new.values()]
            checked.append(Checked(statement, [], new, len(known), alike))
        position += len(transfers)
    if sum(len(each.new) for each in checked) > MOST_NEW_ENTRIES:
        message = _("At most %s new entries are booked at once. Export a shorter period.")
        raise TooLarge("statement_too_large", message % formats.number(MOST_NEW_ENTRIES))
    return Review(checked, now)


def _booked_around(statements: Sequence[Statement]) -> list[tuple[str, Entry]]:
    days = [entry.date for statement in statements for entry in statement.entries]
    if not days:
        return []
    rows = BankEntry.objects.filter(date__range=(min(days) - _DATES_APART, max(days) + _DATES_APART))
    return [(row.own_account, row.as_read) for row in rows.order_by("date", "position", "pk")]


def _transfers(statement: Statement) -> list[Entry]:
    rows = PaymentOrder.objects.filter(number__in={each.batch for each in statement.transfers})
    orders = {order.number: order.for_bank for order in rows.prefetch_related("lines")}
    return [
        part
        for entry in statement.transfers
        for part in (taken_apart(entry, orders[entry.batch]) if entry.batch in orders else [entry])
    ]
