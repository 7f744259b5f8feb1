"""Which transfer an entry carries out or takes back. Either account's statement may show it first."""

import re
from collections.abc import Iterable
from datetime import datetime
from uuid import uuid4

from django.db.models import Q
from django.utils.translation import gettext as _

from balancing.escrow.models import Transfer
from balancing.escrow.positions import load_escrows
from balancing.escrow.wording import account_of, account_of_operator
from balancing.parties.models import Market, Party
from balancing.reports.models import Bill
from billing.rules.bank.returns import says_returned
from billing.rules.bank.statement import Entry, same_account
from core.accounts.models import User
from core.rules import formats
from core.rules.refusals import BadInput

_NUMBER = re.compile(r"RZE\d{5,}-\d{4,}|RZG\d{6,}")
Purpose = Transfer.Purpose


class Matcher:
    """With `SEVERAL_CASES` held. It saves each transfer that it changes."""

    def __init__(self, market: Market, escrows: dict[str, Party], actor: User, now: datetime) -> None:
        self.market, self.escrows, self.actor, self.now = market, escrows, actor, now

    def match(self, entry: Entry, account: str) -> Transfer | None:
        quoted = _NUMBER.search(f"{entry.document} {entry.purpose}")
        chosen = Q(number__startswith=quoted[0]) if quoted else Q(amount=abs(entry.amount))
        is_ours = Q(payer__account=account) | Q(payee__account=account)
        rows = Transfer.objects.filter(chosen, is_ours).prefetch_related("movements")
        forward, backward = list[Transfer](), list[Transfer]()
        for each in rows:
            is_payer = each.payer["account"] == account
            (forward if (entry.amount < 0) == is_payer else backward).append(each)
        if entry.is_reversal or quoted or says_returned(entry):
            for each in self._unshown(backward, entry, account):
                if (
                    each.paid_date
                    and each.amount == abs(entry.amount)
                    and (entry.is_reversal or _is_with(each, entry))
                ):
                    return self._save(each, returned_date=each.returned_date or entry.date)
        return self._carried_out(forward, entry, account, is_quoted=bool(quoted)) or self._unordered(
            entry, account
        )

    def _unshown(self, transfers: Iterable[Transfer], entry: Entry, account: str) -> list[Transfer]:
        def is_shown(transfer: Transfer) -> bool:
            return transfer.assigned_entry_id is not None or any(
                m.own_account == account and (m.amount < 0) == (entry.amount < 0)
                for m in transfer.movements.all()
            )

        return [each for each in transfers if not is_shown(each)]

    def _carried_out(
        self, transfers: list[Transfer], entry: Entry, account: str, *, is_quoted: bool
    ) -> Transfer | None:
        amount = abs(entry.amount)
        # A fee may quote the number too.
        transfers = [
            each
            for each in transfers
            if each.purpose == Purpose.GUARANTEE
            or _is_with(each, entry)
            or (each.amount == amount and not entry.counterparty.account)
        ]
        unshown = self._unshown(transfers, entry, account)
        if not is_quoted:
            # A guarantor's account isn't known, so its sum is all there is to go by.
            claims = [each for each in unshown if each.purpose == Purpose.GUARANTEE and not each.paid_date]
            is_guarantors = len(claims) == 1 and not self._party_of(entry.counterparty.account)
            unshown = [each for each in unshown if _is_with(each, entry)] or (claims if is_guarantors else [])
        for each in sorted(
            unshown, key=lambda each: (each.amount != amount, bool(each.cancelled_at and not each.paid_date))
        ):
            if not each.paid_date:  # The bank or a guarantor may have paid only a part.
                return self._save(each, amount=amount, paid_date=entry.date, booked_by=self.actor)
            if each.amount == amount:
                return each
        return self._again(transfers, entry) if is_quoted and transfers else None

    def _again(self, family: list[Transfer], entry: Entry) -> Transfer:
        """A line that was executed a second time, or a further part of it."""
        first = family[0]
        kept = {
            name: getattr(first, name)
            for name in ("order", "party", "bill", "purpose", "payer", "payee", "wording")
        }
        again = self._moved(f"{first.number}/{len(family) + 1}", entry, **kept)
        again.instruments.set(first.instruments.all())
        return again

    def _party_of(self, account: str) -> Party | None:
        return self.escrows.get(account)

    def _unordered(self, entry: Entry, account: str) -> Transfer | None:
        """From escrow to the operator with no order of ours. It must count towards an act, or be collected twice."""
        other, special = entry.counterparty.account, self.market.special_iban
        if account == special:
            party = self._party_of(other) if entry.amount > 0 else None
        else:
            party = self._party_of(account) if entry.amount < 0 and same_account(other, special) else None
        if party is None:
            return None
        unpaid = load_escrows([party.pk], now=self.now)[party.pk].parts
        bill = (
            Bill.objects.get(pk=unpaid[0].bill_id)
            if unpaid
            else party.bills.order_by("first_date", "serial").last()
        )
        if bill is None:
            message = _(
                "%(sum)s UAH went from escrow to the operator on %(day)s, but the party has no report yet."
            )
            raise BadInput(
                "no_report", message % {"sum": formats.uah(abs(entry.amount)), "day": formats.day(entry.date)}
            )
        return self._moved(
            f"BANK-{uuid4().hex[:12].upper()}",
            entry,
            party=party,
            bill=bill,
            purpose=Purpose.COLLECTION,
            payer=account_of(party, party.escrow_iban),
            payee=account_of_operator(self.market),
            wording=entry.purpose[:200],
        )

    def _moved(self, number: str, entry: Entry, **facts: object) -> Transfer:
        made = {"created_by": self.actor, "created_at": self.now, "booked_by": self.actor}
        return Transfer.objects.create(
            number=number, amount=abs(entry.amount), paid_date=entry.date, **made, **facts
        )

    def _save(self, transfer: Transfer, **changes: object) -> Transfer:
        for name, value in changes.items():
            setattr(transfer, name, value)
        transfer.save(update_fields=list(changes))
        return transfer


def _is_with(transfer: Transfer, entry: Entry) -> bool:
    """Whether the entry's counterparty is the transfer's other side, by its account."""
    other = entry.counterparty.account
    return any(
        same_account(other, side["account"]) for side in (transfer.payer, transfer.payee) if side["account"]
    )
