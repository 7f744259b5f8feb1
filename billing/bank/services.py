"""Uploading a statement and booking it."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from billing.bank import events, moving
from billing.bank.models import BankEntry, StatementFile
from billing.bank.placing import Placing
from billing.bank.proposals import Proposal, chosen_options
from billing.bank.review import Review, review, statements_in
from billing.cases.models import SEVERAL_CASES
from billing.ledger.models import Book
from billing.payments.services import reverse_payment
from billing.payments.unallocated import release_unallocated
from billing.rules.bank.books import Action, Option
from billing.rules.bank.reading import read_statements
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import lock, locked
from core.files.kinds import TABLE, FileKind
from core.files.services import store_upload
from core.rules.refusals import BadInput, OutOfOrder
from providers.register.models import Provider

STATEMENT = FileKind(("xml", *TABLE.extensions), TABLE.max_mb)


def upload_statement(*, file: File, actor: User, now: datetime) -> StatementFile:
    """Books nothing. A file in which no statement can be booked is refused, and isn't stored."""
    require(actor, Permission.SETTLE)
    STATEMENT.check(file)
    content = file.read()
    statements = read_statements(content)
    _require_bookable(review(statements, now))
    days = [entry.date for statement in statements for entry in statement.entries]
    with transaction.atomic():
        waiting = StatementFile.objects.filter(
            booked_at=None, file__sha256=hashlib.sha256(content).hexdigest()
        )
        if upload := waiting.first():
            return upload
        upload = StatementFile.objects.create(
            file=store_upload(file, kind=STATEMENT, actor=actor, now=now, company_id=None),
            first_date=min(days, default=None),
            last_date=max(days, default=None),
            created_by=actor,
            created_at=now,
        )
        record(
            events.STATEMENT_UPLOADED,
            subject=upload,
            actor=actor,
            now=now,
            details={"sha256": upload.file.sha256},
        )
    return upload


def _require_bookable(found: Review) -> None:
    if all(each.faults for each in found.statements):
        faults = [
            replace(fault, party=each.statement.number or each.statement.owner.account)
            for each in found.statements
            for fault in each.faults
        ]
        raise BadInput(faults[0].code, _("The statement can't be booked."), faults=faults)


def book_statement(
    *,
    upload: StatementFile,
    actor: User,
    now: datetime,
    choices: Mapping[str, str] | None = None,
    seal: str | None = None,
) -> None:
    """All its new entries or none. One that `choices` leaves out is booked as proposed."""
    require(actor, Permission.SETTLE)
    statements = statements_in(upload)
    with transaction.atomic():
        lock(SEVERAL_CASES)
        if locked(upload).booked_at:
            raise OutOfOrder("already_booked", _("This statement is already booked."))
        found = review(statements, now)
        _require_bookable(found)
        options = chosen_options(found.proposals, choices or {}, seal)
        accounts = {id: each.statement.owner.account for each in found.statements for id in each.new}
        for proposal in found.proposals:
            with moving.blamed_on(proposal):
                option = options.get(proposal.id, proposal.match.proposal)
                entry = _store(upload, accounts[proposal.id], proposal, option)
                holder = Provider.objects.get(pk=proposal.match.holder) if proposal.match.holder else None
                _book(entry, option, holder, actor, now)
        upload.booked_at = now
        upload.save()
        details = {
            "new": len(found.proposals),
            "known": sum(each.known for each in found.statements),
            "not_booked": [each.statement.number for each in found.statements if each.faults],
        }
        record(events.STATEMENT_BOOKED, subject=upload, actor=actor, now=now, details=details)


def _store(upload: StatementFile, account: str, proposal: Proposal, option: Option) -> BankEntry:
    original = None
    if option.action == Action.REVERSE:
        [id] = option.targets
        original = upload.entries.get(position=int(id)) if id.isdecimal() else BankEntry.objects.get(pk=id)
        if Placing.load(original).is_reversed:
            raise OutOfOrder("already_reversed", _("That entry and another already cancel out."))
    return BankEntry.objects.create(
        statement=upload,
        position=int(proposal.id),
        own_account=account,
        order_line=moving.confirm_line(proposal, option),
        reverses=original,
        **BankEntry.fields_of(proposal.entry),
    )


def _book(entry: BankEntry, option: Option, holder: Provider | None, actor: User, now: datetime) -> None:
    if option.action == Action.LINK:
        moving.link(entry, option)
    elif entry.reverses:
        _reverse(entry, entry.reverses, actor, now)
    elif option.action != Action.IGNORE:
        # What moved before its act's date was unallocated until then, and the ledger shows it so.
        early = [share for share in option.shares if entry.date < moving.first_payable_date(share.case)]
        direct = [share for share in option.shares if share not in early]
        rest = entry.amount - sum(share.amount for share in direct)
        kept = moving.keep(entry, rest, holder, actor=actor, now=now) if rest else None
        for share in option.shares:
            out_of = kept if share in early else None
            payment = moving.pay(
                share, day=entry.date, reference=entry.reference, out_of=out_of, actor=actor, now=now
            )
            if not out_of:
                entry.bookings.create(payment=payment)


def _reverse(entry: BankEntry, original: BankEntry, actor: User, now: datetime) -> None:
    """The original's payments fall back into unallocated money, and that leaves through the bank on this day."""
    reason = f"Повернено банком {entry.date:%d.%m.%Y}, {entry.reference}"
    for payment in Placing.load(original).payments:
        reverse_payment(payment=payment, reason=reason, actor=actor, now=now)
    for money in Placing.load(original).kept:
        for book in (Book.OTHER, Book.BANK):
            # What was set aside as other business comes back first.
            amount = money.left if book == Book.BANK else -money.released_to(book)
            if amount:
                release_unallocated(
                    money=money, amount=amount, through=book, day=entry.date, actor=actor, now=now
                )
    if line := original.order_line:
        line.returned_date = entry.date
        line.save()
