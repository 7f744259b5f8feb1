"""A period in which the operator pays a company, and may also charge it a penalty."""

from datetime import date, datetime
from typing import Self, TypeVar
from uuid import UUID

from django.db import models
from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from billing.cases.models import SEVERAL_CASES, Case
from core.accounts.models import User
from core.accounts.selectors import seen_by
from core.db.locks import lock, locked
from core.rules.trading_time import day_end

Pair = TypeVar("Pair", bound="CasePair")


class CasePair(Case):
    """It is the case of its pay. Penalties go the other way, so they have a case beside it."""

    case_ptr = models.OneToOneField(
        Case,
        models.CASCADE,
        parent_link=True,
        primary_key=True,
        db_column="id",
        related_name="%(app_label)s_%(class)s",
    )
    penalty_case = models.OneToOneField(Case, models.PROTECT, related_name="+")

    class Meta:
        abstract = True

    @classmethod
    def of(cls, case: Case) -> Self:
        """From either case."""
        rows: QuerySet[Self] = QuerySet(cls).select_related("provider")
        return rows.get(provider=case.provider_id, first_date=case.first_date)

    @classmethod
    def open(cls, provider_id: UUID, first_date: date, *, pay: str, penalty: str) -> Self:
        """With `SEVERAL_CASES` held. `pay` and `penalty` are codes of kinds."""
        period = {"provider_id": provider_id, "first_date": first_date}
        if pair := QuerySet(cls).filter(**period).first():
            return pair
        penalty_case = Case.objects.create(kind_code=penalty, operator_pays=False, is_void=True, **period)
        return QuerySet(cls).create(kind_code=pay, penalty_case=penalty_case, **period)

    @property
    def cases(self) -> tuple[Case, Case]:
        return self, self.penalty_case

    @property
    def ends_at(self) -> datetime:
        return day_end(self.last_date)


def hold(pair: Pair) -> Pair:
    """Lock both its cases. Whoever changes several pairs holds `SEVERAL_CASES` alone instead, and first."""
    lock(SEVERAL_CASES, shared=True)
    locked(locked(pair).penalty_case)
    return pair


def pairs_for(user: User, model: type[Pair]) -> QuerySet[Pair]:
    rows: QuerySet[Pair] = QuerySet(model).select_related("provider", "penalty_case")
    return seen_by(user, rows).order_by("-first_date", "provider__name", "pk")


def pair_for(user: User, model: type[Pair], case_id: UUID) -> Pair:
    """By the id of either of its cases."""
    return get_object_or_404(pairs_for(user, model), Q(pk=case_id) | Q(penalty_case=case_id))
