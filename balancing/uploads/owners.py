"""Whose each point, member and unit is on each day of a month."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from uuid import UUID

import numpy as np
from django.db.models import Max

from balancing.inputs.groups import load_days
from balancing.inputs.models import StoredSeries
from balancing.parties.models import BalancingUnit, Member, Membership, Party, Point, Side
from balancing.parties.selectors import all_parties, during
from balancing.rules.gathering import NOBODY
from balancing.rules.groups import number_of
from balancing.rules.intake import Ownership
from balancing.rules.months import Figures, Month, unpack
from balancing.rules.series import SOURCE, Input
from balancing.rules.statement import Period
from core.rules.trading_time import DAY, LAST_DATE

_MODELS: dict[str, type[Member | Point | BalancingUnit]] = {
    "member": Member,
    "point": Point,
    "unit": BalancingUnit,
}


@dataclass(frozen=True)
class Directory:
    kind: Input

    @cached_property
    def sources(self) -> list[str]:
        return sorted(set(_MODELS[SOURCE[self.kind]].objects.values_list("code", flat=True)))

    @cached_property
    def parties(self) -> list[Party]:
        return list(all_parties().filter(role=Side.BSP if self.kind == Input.ENERGY else Side.BRP))

    def ownership(self, month: Month) -> Ownership:
        places, parties = (
            {key: at for at, key in enumerate(keys)} for keys in (self.sources, (p.pk for p in self.parties))
        )
        owners, installed, grades = np.zeros((3, len(self.sources), len(month.days)), np.int64)
        owners[:] = NOBODY
        for code, party_id, watts, days in self._holdings(month):
            if code in places and party_id in parties:
                span = month.day_span(days)
                owners[places[code], span], installed[places[code], span] = parties[party_id], watts
        stored = StoredSeries.objects.filter(first_date=month.first_date, kind_code=self.kind)
        for code, packed in stored.values_list("source", "days"):
            if code in places:
                grades[places[code]] = unpack(packed)[0]
        return Ownership(owners, installed, grades, self._busiest_days(month))

    def _busiest_days(self, month: Month) -> Figures:
        busiest: dict[int, int] = defaultdict(int)
        if self.kind == Input.METERING:
            for months in load_days(Period(month.first_date - DAY, month.first_date)).values():
                for days in months.values():
                    for number, used in days.by_point.items():
                        busiest[number] = max(busiest[number], *used.tolist())
        return np.array([busiest[number_of(code)] if busiest else 0 for code in self.sources], np.int64)

    def _holdings(self, month: Month) -> list[tuple[str, UUID, int, Period]]:
        within = during(month.period)
        if self.kind == Input.ENERGY:
            of_members = Membership.objects.filter(within).order_by().values_list("member")
            power = dict(of_members.annotate(Max("installed")))
            units = BalancingUnit.objects.filter(within)
            return [(each.code, each.party_id, power.get(each.member_id, 0), each.days) for each in units]
        rows = Membership.objects.filter(within).values_list(
            "member__code", "party", "installed", "first_date", "last_date"
        )
        members = [
            (code, party, watts, Period(first, last or LAST_DATE)) for code, party, watts, first, last in rows
        ]
        if self.kind != Input.METERING:
            return members
        by_member = defaultdict(list)
        for code, party, watts, days in members:
            by_member[code].append((party, watts, days))
        points = Point.objects.filter(within).values_list("code", "member__code", "first_date", "last_date")
        return [
            (code, party, watts, Period(max(first, days.first_date), min(last or LAST_DATE, days.last_date)))
            for code, member, first, last in points
            for party, watts, days in by_member[member]
        ]
