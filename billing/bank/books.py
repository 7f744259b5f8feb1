"""Reads from the database what the matching rules need."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta

from django.db.models import Q

from billing.acts.models import Act, Invoice
from billing.bank.models import BankEntry
from billing.bank.placing import Placing, as_in_statement, entries_in_full
from billing.cases.models import Case
from billing.ledger.models import Book
from billing.orders.models import OrderLine
from billing.payments.account import Account
from billing.payments.models import Payment
from billing.payments.selectors import open_accounts
from billing.rules.bank.books import Booked, Books, Claim, Company, Ordered, Share, Typed
from billing.rules.bank.statement import Entry
from providers.register.models import Provider

_NEAR = timedelta(days=45)
"""How far from an entry its typed payment, its cancelled order or its reversal is looked for."""
_SETTLED_CASES = timedelta(days=400)


def load_books(entries: Sequence[Entry], now: datetime, *, with_earlier_entries: bool = True) -> Books:
    if not entries:
        return Books()
    first, last = min(each.date for each in entries), max(each.date for each in entries)
    accounts = {account.case.pk: account for account in open_accounts(now)}
    lines = OrderLine.objects.filter(paid_date=None).select_related("order")
    lines = lines.filter(Q(order__cancelled_at=None) | Q(order__date__gte=first - _NEAR)).order_by(
        "order__serial"
    )
    typed = Payment.objects.filter(through=Book.BANK, booking=None, reverses=None, reversal=None)
    typed = typed.filter(paid_date__range=(first - _NEAR, last + _NEAR)).select_related("case")

    parties = [each.counterparty for each in entries]
    is_party = Q(provider__edrpou__in={each.edrpou for each in parties}) | Q(
        provider__iban__in={each.account for each in parties}
    )
    cases = Case.objects.filter(
        (is_party & Q(first_date__gte=first - _SETTLED_CASES))
        | Q(pk__in=accounts)
        | Q(pk__in=lines.values("case"))
        | Q(pk__in=typed.values("case"))
    )
    numbers, ibans = defaultdict(list), defaultdict(set)
    for case_id, number in Act.objects.filter(case__in=cases).values_list("case", "issued__number"):
        numbers[case_id].append(number)
    invoices = Invoice.objects.filter(act__case__in=cases)
    for case_id, number in invoices.values_list("act__case", "number"):
        numbers[case_id].append(number)
    for company_id, iban in invoices.filter(act__case__operator_pays=True).values_list(
        "act__case__provider", "iban"
    ):
        ibans[company_id].add(iban)

    return Books(
        companies=[
            Company(
                id=str(each.pk),
                name=each.name,
                edrpou=each.edrpou,
                ibans=tuple(filter(None, {each.iban, *ibans[each.pk]})),
            )
            for each in Provider.objects.filter(~Q(edrpou="") | Q(pk__in=cases.values("provider")))
        ],
        claims=[
            _claim(case, numbers[case.pk], accounts.get(case.pk))
            for case in cases.select_related("provider").order_by("first_date", "pk")
        ],
        typed=[
            Typed(
                id=str(each.pk),
                case=str(each.case_id),
                amount=as_in_statement(each),
                date=each.paid_date,
                reference=each.reference,
            )
            for each in typed.order_by("paid_date", "number", "pk")
        ],
        ordered=[
            Ordered(
                id=line.number,
                case=str(line.case_id),
                amount=-line.amount,
                order=line.order.number,
                is_cancelled=bool(line.order.cancelled_at),
            )
            for line in lines
        ],
        booked=_reversible(entries) if with_earlier_entries else [],
        outsiders=_outsiders({each.account for each in parties} - {""}),
    )


def _claim(case: Case, numbers: list[str], account: Account | None) -> Claim:
    debts = [debt.unpaid for debt in account.debts if debt.is_payable] if account else []
    return Claim(
        case=str(case.pk),
        company=str(case.provider_id),
        label=str(case),
        numbers=tuple(numbers),
        due=-case.outward * (account.payable - account.overpaid) if account else 0,
        act_sums=tuple(-case.outward * unpaid for unpaid in debts),
    )


def _reversible(entries: Sequence[Entry]) -> list[Booked]:
    since = min(each.date for each in entries) - _NEAR
    rows = entries_in_full().filter(amount__in={-each.amount for each in entries}, date__gte=since)
    rows = rows.filter(reverses=None, reversal=None).order_by("date", "statement__booked_at", "position")
    return [_booked(Placing.of(row)) for row in rows]


def _booked(placing: Placing) -> Booked:
    companies = [each.case.provider_id for each in placing.payments] + [
        each.company_id for each in placing.kept
    ]
    return Booked(
        id=str(placing.entry.pk),
        entry=placing.entry.as_read,
        company=next((str(each) for each in companies if each), None),
        shares=tuple(Share(str(each.case_id), as_in_statement(each)) for each in placing.payments),
    )


def _outsiders(accounts: set[str]) -> set[str]:
    rows = BankEntry.objects.filter(account__in=accounts, reverses=None, reversal=None)
    is_other_business = Q(bookings=None) | Q(bookings__kept__releases__through=Book.OTHER)
    return set(rows.filter(is_other_business).values_list("account", flat=True))
