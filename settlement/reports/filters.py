from datetime import date, datetime

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.rules.trading_time import kyiv_date
from settlement.decades.filters import DayFilter, SettlementFilter, SettlementPageFilter
from settlement.decades.models import Settlement


class ReportFilter(SettlementFilter):
    as_of = DayFilter(label=_("At the end of"), method="_keep_all")

    def _keep_all(self, rows: QuerySet[Settlement], _name: str, _day: date) -> QuerySet[Settlement]:
        return rows

    def day(self, now: datetime) -> date:
        """A past period is shown as it stood at its end, unless another day is asked for."""
        self.is_valid()
        given = self.form.cleaned_data
        return min(given.get("as_of") or given.get("until") or date.max, kyiv_date(now))


class ReportPageFilter(SettlementPageFilter, ReportFilter):
    pass
