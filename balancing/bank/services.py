"""Books the statements of the escrow accounts and the special-regime account."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from itertools import accumulate
from uuid import UUID, uuid4

from django.core.files import File
from django.db import transaction
from django.db.models import Min, QuerySet, Sum
from django.urls import reverse
from django.utils.translation import gettext as _

from balancing.bank import events
from balancing.bank.matching import Matcher
from balancing.escrow.models import Booking, Movement, Transfer
from balancing.escrow.posting import post_transfers
from balancing.orders.due import follow_orders
from balancing.parties.models import Market, Party
from balancing.parties.selectors import all_parties, held
from balancing.parties.tasks import keep_while
from balancing.reports.events import FUND, FUND_AT_ONCE, TOP_UP
from balancing.reports.models import Bill
from balancing.rules import terms
from balancing.standing.following import follow_parties
from billing.bank.services import STATEMENT
from billing.cases.models import SEVERAL_CASES, Case
from billing.payments.following import sum_text
from billing.rules.bank.checks import booking_faults
from billing.rules.bank.identity import pair_off
from billing.rules.bank.reading import read_statements
from billing.rules.bank.statement import Entry, Statement, same_account
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import lock, locked
from core.deadlines import services as deadlines
from core.deadlines.models import Deadline
from core.deadlines.selectors import working_calendar
from core.files.services import store_upload
from core.rules import formats
from core.rules.field_checks import invalid
from core.rules.refusals import BadInput, Fault, OutOfOrder, Refusal
from core.rules.trading_time import DAY, day_end, kyiv_date

_DATES_APART = timedelta(days=31)


def book_statements(
    *, files: Sequence[File] = (), through_date: date | None = None, actor: User, now: datetime
) -> Booking:
    """Each account's statement is booked whole or not at all, and no entry twice.

    `through_date` says that every account's statements up to that day are now in. The checks wait for it.
    """
    require(actor, Permission.SETTLE)
    if not (files or through_date):
        raise invalid(
            "through_date",
            _("Choose a file, or give the day up to which all statements are booked."),
            code="required",
        )
    if through_date and through_date >= kyiv_date(now):
        raise invalid("through_date", _("This day hasn't ended."))
    statements = [each for file in files for each in _read(file)]
    with transaction.atomic():
        lock(SEVERAL_CASES)
        books = _Books(locked(Market.load()), through_date, actor, now)
        for statement in sorted(
            statements, key=lambda each: min((e.date for e in each.entries), default=date.max)
        ):
            books.add(statement)
        if books.refused and not books.taken:
            raise BadInput(books.refused[0].code, _("The statement can't be booked."), faults=books.refused)
        booking = Booking.objects.create(
            pk=books.booking_id,
            through_date=None if books.refused else through_date,
            new=books.new,
            known=books.known,
            refused=[each.as_json() for each in books.refused],
            created_by=actor,
            created_at=now,
        )
        booking.files.set(
            store_upload(each, kind=STATEMENT, actor=actor, now=now, company_id=None) for each in files
        )
        record(
            events.BOOKED,
            subject=booking,
            actor=actor,
            now=now,
            details={"new": books.new, "known": books.known},
        )
        _follow(booking, books.market, now)
    return booking


def _read(file: File) -> list[Statement]:
    STATEMENT.check(file)
    try:
        return read_statements(file.read())
    except Refusal as refusal:
        refusal.message = f"{file.name}: {refusal.message}"
        raise


@dataclass
class _Books:
    market: Market
    through_date: date | None
    actor: User
    now: datetime
    booking_id: UUID = field(default_factory=uuid4)
    taken: int = 0
    new: int = 0
    known: int = 0
    refused: list[Fault] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.escrows = {each.escrow_iban: each for each in all_parties().exclude(escrow_iban="")}
        self.matcher = Matcher(self.market, self.escrows, self.actor, self.now)

    def add(self, statement: Statement) -> None:
        given, ours = statement.owner.account, [self.market.special_iban, *self.escrows]
        account = (
            given if given in self.escrows else next((each for each in ours if same_account(given, each)), "")
        )
        party = self.escrows.get(account)
        try:
            if not account:
                raise BadInput(
                    "foreign_account",
                    _("It is neither a party's escrow account nor the special-regime account."),
                )
            if faults := booking_faults(statement, accounts=[account], edrpou="", today=kyiv_date(self.now)):
                raise BadInput(faults[0].code, faults[0].message, faults=faults)
            with transaction.atomic():
                self._book(statement, account, party)
        except BadInput as refusal:
            faults = list(refusal.faults) or [Fault(code=refusal.code, message=refusal.message)]
            self.refused += [
                replace(each, party=party.code if party else None, unit=given) for each in faults
            ]

    def _book(self, statement: Statement, account: str, party: Party | None) -> None:
        own = Movement.objects.filter(own_account=account)
        if party and statement.opening and not own.exists():
            self._open(statement, account, party)
        # What came before the opening balance is within it.
        opened = own.filter(source=Movement.OPENING).values_list("date", flat=True).first() or date.min
        entries = [each for each in statement.transfers if each.date > opened]
        days = [each.date for each in entries]
        near = (
            own.filter(date__range=(min(days) - _DATES_APART, max(days) + _DATES_APART))
            if days
            else own.none()
        )
        known = pair_off(
            entries, [each.as_read for each in near.order_by("date", "booking__created_at", "position")]
        )
        new = sorted((each for at, each in enumerate(entries) if at not in known), key=lambda each: each.date)
        for position, entry in enumerate(new, self.new + 1):
            self._store(entry, position, account, party, self.matcher.match(entry, account))
        if party and statement.closing is not None and (new or not statement.transfers):
            _require_closing(statement.closing, own, max(days, default=None))
        self.taken, self.new = self.taken + 1, self.new + len(new)
        self.known += len(statement.transfers) - len(new)

    def _open(self, statement: Statement, account: str, party: Party) -> None:
        """An account's first statement. One without entries doesn't tell its day, so the officer's word does."""
        day = min((each.date - DAY for each in statement.transfers), default=self.through_date)
        if day is None:
            raise BadInput(
                "no_day",
                _("It has a balance but no entries. Give the day up to which all statements are in."),
            )
        opening = Entry(
            amount=statement.opening or 0, date=day, source=Movement.OPENING, purpose="Вхідний залишок"
        )
        self._store(opening, 0, account, party, None)

    def _store(
        self, entry: Entry, position: int, account: str, party: Party | None, transfer: Transfer | None
    ) -> None:
        term = None
        if party and entry.amount < 0 and not transfer:
            term = deadlines.start(TOP_UP, subject=party, company_id=party.provider_id, now=self.now)
        place = {"booking_id": self.booking_id, "position": position, "own_account": account}
        Movement.objects.create(
            party=party, transfer=transfer, deadline=term, **place, **Movement.fields_of(entry)
        )


def _require_closing(closing: int, own: QuerySet[Movement], day: date | None) -> None:
    """Without a day, it must be a balance that the account has had."""
    by_day = (
        (own.filter(date__lte=day) if day else own)
        .order_by("date")
        .values_list("date")
        .annotate(Sum("amount"))
    )
    balances = [0, *accumulate(int(amount) for _day, amount in by_day)]
    if closing not in (balances[-1:] if day else balances):
        message = _(
            "It closes with %(closing)s UAH, and the ledger would with %(booked)s. Book the statements before it first."
        )
        raise BadInput(
            "statement_missing",
            message % {"closing": formats.uah(closing), "booked": formats.uah(balances[-1])},
        )


def _follow(booking: Booking, market: Market, now: datetime) -> None:
    parties = set(booking.movements.exclude(party=None).values_list("party", flat=True))
    if booking.through_date and booking.through_date > (market.booked_until or date.min):
        market.booked_until = booking.through_date
        market.save()
        parties |= set(Bill.objects.filter(square_date=None).values_list("party", flat=True))
    ask_for_statements(market, now=now)
    _follow_transfers(Transfer.objects.filter(movements__booking=booking), parties, now)


def _follow_transfers(moved: QuerySet[Transfer], parties: set[UUID], now: datetime) -> None:
    closed = Bill.objects.filter(pk__in=moved.values("bill"), square_date__isnull=False)
    closed.update(square_date=None)
    for case in Case.objects.filter(bill__in=moved.values("bill")).order_by("pk"):
        post_transfers(locked(case), now=now)
    follow_orders(now=now)
    parties |= set(moved.values_list("party", flat=True))
    held(parties)
    closed.update(square_date=None)  # A worker may have closed one meanwhile.
    follow_parties(parties, now=now)


def unmatched_entries() -> QuerySet[Movement]:
    """On the special-regime account."""
    return Movement.objects.filter(party=None, transfer=None, assigned_to=None).order_by("-date", "position")


@transaction.atomic
def assign_entry(*, claim: Transfer, entry_id: UUID, actor: User, now: datetime) -> None:
    """A guarantor's payment that named no claim. The claim takes the sum that came."""
    require(actor, Permission.SETTLE)
    lock(SEVERAL_CASES)
    locked(Market.load())
    if locked(claim).purpose != Transfer.Purpose.GUARANTEE or claim.paid_date:
        raise OutOfOrder("no_claim", _("This is no unpaid claim on a guarantor."))
    if not (entry := unmatched_entries().filter(pk=entry_id, amount__gt=0).first()):
        raise invalid("entry_id", _("Choose money that came in and matches no transfer."))
    claim.assigned_entry, claim.amount, claim.paid_date, claim.booked_by = (
        entry,
        entry.amount,
        entry.date,
        actor,
    )
    claim.save()
    record(events.ENTRY_ASSIGNED, subject=claim, actor=actor, now=now, reason=sum_text(entry.amount))
    _follow_transfers(Transfer.objects.filter(pk=claim.pk), set(), now)


def ask_for_statements(market: Market, *, now: datetime) -> None:
    """With the market locked: for as long as a term of funding has ended unmet after the last day that is booked."""
    unmet = Deadline.objects.filter(
        term_code__in=[FUND.code, FUND_AT_ONCE.code, TOP_UP.code], due_at__lte=now
    )
    unmet = unmet.filter(state__in=[Deadline.State.RUNNING, Deadline.State.LAPSED])
    if market.booked_until:
        unmet = unmet.filter(due_at__gt=day_end(market.booked_until))
    ends = dict(unmet.values_list("term_code").annotate(Min("due_at")))
    days = [
        kyiv_date(end) if code == FUND_AT_ONCE.code else terms.working_day_after(end, working_calendar())
        for code, end in ends.items()
    ]
    due_at = terms.on_clock(min(days), market.check_time) if days else None
    keep_while(
        due_at, events.BOOK_STATEMENTS, market, due_at=due_at, url=reverse("balancing-statements"), now=now
    )
