"""Parties' escrow positions, now or at the end of any day, many at a time."""

from collections import Counter, defaultdict
from collections.abc import Collection
from datetime import date, datetime, timedelta
from uuid import UUID

from django.db.models import Q, Sum

from balancing.escrow.models import FROM_ESCROW, IS_WAITING, Movement, Transfer
from balancing.reports.models import Bill, Report
from balancing.rules import escrow as rules
from billing.ledger.models import Book
from billing.payments.models import Payment
from core.rules.trading_time import day_end, kyiv_date


def load_escrows(
    party_ids: Collection[UUID], *, now: datetime, day: date | None = None
) -> dict[UUID, rules.Escrow]:
    is_past = day is not None and day < kyiv_date(now)
    at = day_end(day) - timedelta.resolution if day and is_past else now
    day = kyiv_date(at)

    is_open = Q(square_date=None) | Q(square_date__gte=day) if is_past else Q(square_date=None)
    bills = list(Bill.objects.filter(is_open, party__in=party_ids).values_list("pk", "party", "case"))
    moved = Transfer.objects.filter(paid_date__lte=day).exclude(returned_date__lte=day).order_by()
    paid = _paid_otherwise({case: pk for pk, _party, case in bills if case}, day)
    for transfer in moved.filter(bill__in=[each[0] for each in bills]).only("bill", "purpose", "amount"):
        paid[transfer.bill_id] += transfer.to_operator

    demands, by_party = _demands([each[0] for each in bills], at), defaultdict(list)
    for pk, party_id, _case in bills:
        by_party[party_id].append(rules.Bill(pk, demands[pk], paid[pk]))

    entries = Movement.objects.filter(party__in=party_ids, transfer=None, date__lte=day)
    waiting = Transfer.objects.none() if is_past else Transfer.objects.filter(IS_WAITING, party__in=party_ids)
    came, went, leaving, claimed = (
        Counter(
            {id: int(amount) for id, amount in rows.order_by().values_list("party").annotate(Sum("amount"))}
        )
        for rows in (
            entries,
            moved.filter(party__in=party_ids, purpose__in=FROM_ESCROW),
            waiting.filter(purpose=Transfer.Purpose.REFUND),
            waiting.filter(purpose=Transfer.Purpose.GUARANTEE),
        )
    )
    withdrawals, since = (
        defaultdict(list),
        min((each.issued_at for own in demands.values() for each in own), default=at),
    )
    for id, amount, booked_at, due_at in entries.filter(deadline__started_at__gte=since).values_list(
        "party", "amount", "deadline__started_at", "deadline__due_at"
    ):
        withdrawals[id].append(rules.Withdrawal(-amount, booked_at, due_at))
    return {
        id: rules.Escrow(at, came[id] - went[id], by_party[id], leaving[id], claimed[id], withdrawals[id])
        for id in party_ids
    }


def _paid_otherwise(bills: dict[UUID, UUID], day: date) -> Counter[UUID | None]:
    """What `billing` itself has booked, as when a party pays to the operator's ordinary account."""
    rows = Payment.objects.filter(case__in=bills, paid_date__lte=day, reverses=None, reversal=None)
    paid: Counter[UUID | None] = Counter()
    for case_id, operator_pays, amount in rows.exclude(through=Book.SPECIAL).values_list(
        "case", "case__operator_pays", "amount"
    ):
        paid[bills[case_id]] += -amount if operator_pays else amount
    return paid


def _demands(bill_ids: list[UUID], at: datetime) -> dict[UUID, list[rules.Demand]]:
    rows = Report.objects.filter(bill__in=bill_ids, issued_at__lte=at).values_list(
        *("bill", "pk", "kind_code", "first_date", "required", "issued_at", "deadline__due_at", "serial"),
        *("credit_net", "credit_vat", "debit_net", "debit_vat"),
    )
    demands, order = defaultdict(list), list(rules.ReportKind)
    # Within a bill, kinds come in this order for any one day, whatever the clock said.
    for bill_id, pk, kind, first, required, issued_at, due_at, _serial, *sums in sorted(
        rows, key=lambda row: (order.index(row[2]), row[7])
    ):
        gross = sums[0] + sums[1] - sums[2] - sums[3]
        demand = rules.Demand(
            pk, rules.ReportKind(kind), first, required, gross, issued_at, due_at or issued_at
        )
        demands[bill_id].append(demand)
    return demands


def waiting_sums(party_ids: Collection[UUID]) -> Counter[tuple[UUID | None, str]]:
    """By bill and purpose, what is ordered or claimed and in no statement yet."""
    rows = Transfer.objects.filter(IS_WAITING, party__in=party_ids).order_by().values_list("bill", "purpose")
    return Counter({(bill, purpose): int(amount) for bill, purpose, amount in rows.annotate(Sum("amount"))})
