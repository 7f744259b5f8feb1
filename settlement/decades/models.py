from django.db import models

from billing.cases.models import Case
from core.deadlines.models import Deadline
from core.rules import editions
from core.rules.trading_time import Decade

RESERVE = "reserve"


class Settlement(Case):
    """One provider's decade under one edition: a case of the kind `RESERVE`."""

    case_ptr = models.OneToOneField(Case, models.CASCADE, parent_link=True, primary_key=True, db_column="id")
    won_mwh = models.BigIntegerField(default=0)
    """0 where corrected results have taken all its awards away."""
    awards_digest = models.CharField(max_length=64, blank=True)
    whole_results_until = models.DateTimeField(null=True, blank=True)
    """Set by the upgrade where release 1.0.0 had a signed act, whose readings the decade then keeps."""
    metering_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, blank=True, related_name="+")

    @classmethod
    def of(cls, case: Case) -> "Settlement":
        return case if isinstance(case, cls) else cls.objects.select_related("provider").get(pk=case.pk)

    @property
    def decade(self) -> Decade:
        return Decade(self.first_date)

    @property
    def edition(self) -> editions.Edition:
        return editions.edition(self.edition_code)

    @property
    def keeps_old_terms(self) -> bool:
        """A decade without a signed act would be calculated otherwise."""
        return self.whole_results_until is not None or self.charges_vat != bool(self.provider.vat_number)
