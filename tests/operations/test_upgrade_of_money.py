"""Release 1.0.0's own data, once upgraded and reviewed by the timers."""

import pytest

from tests.operations.stored_copy import STORED, restore

pytestmark = pytest.mark.processes

REVIEW = """
from django.utils import timezone
from auctions.details.models import Auction
from core.deadlines.models import Deadline
from core.deadlines.sweep import sweep
from billing.acts.models import Act
from billing.signing.obstacles import staleness
from settlement.inputs.loading import load_inputs
from settlement.decades.models import Settlement

def acts():
    return list(Act.objects.order_by("pk").values_list("state", "issued__gross"))

before, reviews = acts(), Deadline.objects.filter(term_code__startswith="settlement.upgrade")
Deadline.objects.exclude(pk__in=reviews).update(fire_at=None)
sweep(now=timezone.now())
print(reviews.exists(), reviews.filter(state="running").exists(), acts() == before)
print(Settlement.objects.filter(needs_correction=True).exists(), any(map(staleness, Act.objects.all())))
print({act.issued.totals == load_inputs(act.case.settlement).calculation.totals for act in Act.objects.all()})
print(set(Auction.objects.exclude(published_at=None).values_list("outage_extends_appeals", flat=True)))
"""


def test_the_upgrade_changes_no_act_starts_no_correction_and_keeps_announced_terms(new_installation):
    installation = new_installation(services=False)
    assert restore(installation, STORED / "1.0.0").returncode == 0
    reviewed = installation.rezerv("manage", "shell", "-v0", "-c", REVIEW, REZERV_DEMO="1")
    assert reviewed.stdout.splitlines() == ["True False True", "False False", "{True}", "{False}"], (
        reviewed.stderr
    )
