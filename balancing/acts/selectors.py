from django.db.models import Q, QuerySet

from balancing.acts.kinds import KINDS
from balancing.escrow.wording import SENT_OR_BINDING
from billing.acts.models import Act
from billing.cases.models import Case
from billing.rules.flow import State


def unsent_cases() -> QuerySet[Case]:
    """A month of nothing needs no act, unless money has moved for it."""
    cases = Case.objects.filter(kind_code__in=[each.code for each in KINDS], pays_vat=None)
    needed = Q(is_void=False) | Q(pk__in=cases.filter(bill__transfers__isnull=False))
    return cases.filter(needed).exclude(
        pk__in=Act.objects.filter(case__in=cases, state__in=SENT_OR_BINDING).values("case")
    )


def cases_without_act() -> QuerySet[Case]:
    return unsent_cases().exclude(pk__in=Act.objects.filter(state=State.DRAWN_UP).values("case"))
