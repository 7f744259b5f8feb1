from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from auctions.awards.models import Result
from auctions.details.models import Auction
from core.accounts.models import User
from core.db.models import Model
from core.files.models import StoredFile


class Ground(models.TextChoices):
    DISPUTE = "dispute", _("The outcome of a dispute")
    COURT = "court", _("A court's decision")
    REGULATOR = "regulator", _("The regulator's decision")
    OWN_ERROR = "own_error", _("The operator's own error")


class Revision(Model):
    """A correction of the results that answers no appeal. One officer proposes it, and another confirms it."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="revisions")
    ground = models.CharField(max_length=10, choices=Ground)
    document = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    reason = models.TextField()
    proposal = models.TextField()
    """Sealed, since a mended offer may be confidential."""
    proposed_by = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    proposed_at = models.DateTimeField()

    decided_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    decided_at = models.DateTimeField(null=True, blank=True)
    result = models.OneToOneField(Result, models.PROTECT, null=True, blank=True, related_name="revision")
    objection = models.TextField(blank=True)
    """Why it was declined."""

    class Meta:
        ordering = ["-proposed_at"]

    def __str__(self) -> str:
        return str(self.auction)

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.pk])
