from uuid import UUID

from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404

from billing.acts.models import Act, Invoice
from billing.cases.selectors import cases_for
from core.accounts.models import User

_ACT_RELATIONS = (
    "issued__corrects",
    "issued__pdf",
    "issued__statement",
    "issued__workbook",
    "refusal",
    "review_deadline",
    "payment_deadline",
)


def acts_in_full() -> QuerySet[Act]:
    invoices = Prefetch("invoices", Invoice.objects.select_related("pdf"))
    return Act.objects.select_related(*_ACT_RELATIONS).prefetch_related(
        invoices, "tax_invoices", "vat_adjustments"
    )


def acts_for(user: User) -> QuerySet[Act]:
    rows = acts_in_full().select_related("case__provider")
    return rows.filter(case__in=cases_for(user)).order_by("-issued__created_at", "-serial")


def act_for(user: User, act_id: UUID) -> Act:
    return get_object_or_404(acts_for(user), pk=act_id)
