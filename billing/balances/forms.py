from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.cases.filters import CompanyFilter
from core.rules.trading_time import kyiv_date
from core.web.forms import DayField


class DayFilter(CompanyFilter):
    as_of = DayField(label=_("At the end of"))

    def clean(self) -> None:
        if (day := self.cleaned_data.get("as_of")) and day > kyiv_date(timezone.now()):
            self.add_error("as_of", _("Give today or an earlier day."))
