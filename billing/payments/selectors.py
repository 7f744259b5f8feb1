from datetime import datetime

from django.db.models import Q, QuerySet

from billing.cases.kinds import Kind
from billing.cases.models import Case
from billing.ledger.selectors import not_square_by
from billing.payments.account import Account, with_accounts


def unsettled(cases: QuerySet[Case]) -> QuerySet[Case]:
    """Those in which money may still move, found without reading those that are paid in full."""
    return cases.filter(Q(pk__in=not_square_by(None)) | Q(supported_gross__isnull=False))


def open_accounts(now: datetime, *, own_bank: bool = True) -> list[Account]:
    """With something to pay or to return, the oldest first. `own_bank` includes the kinds that have one."""
    left_out = [code for code, kind in Kind.known.items() if kind.has_own_bank and not own_bank]
    cases = Case.objects.select_related("provider").exclude(kind_code__in=left_out)
    rows = with_accounts(unsettled(cases)).order_by("first_date", "provider__name")
    return [each for case in rows if (each := Account.of(case, now)).outstanding or each.overpaid]
