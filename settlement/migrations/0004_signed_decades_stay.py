"""A decade with a signed act keeps the readings of release 1.0.0. Timers then review each decade."""

from typing import Any

from django.db import migrations
from django.utils import timezone


def keep_signed_decades(apps: Any, schema_editor: Any) -> None:
    settlements, now = apps.get_model("settlement", "Settlement").objects, timezone.now()
    signed = apps.get_model("settlement", "Act").objects.filter(state="signed").values("settlement")
    settlements.filter(pk__in=signed).update(whole_results_until=now, pays_vat=True)

    corrected = apps.get_model("auctions", "Auction").objects.filter(
        first_final_at__isnull=False, results__version=2
    )
    deadline = apps.get_model("core", "Deadline")
    for term_code, subject_type, subjects in [
        ("settlement.upgrade", "settlement.settlement", settlements.all()),
        ("settlement.upgrade_awards", "auctions.auction", corrected),
    ]:
        deadline.objects.bulk_create(
            deadline(
                term_code=term_code, subject_type=subject_type, subject_id=subject_id, url="/",
                started_at=now, event_date=now.date(), due_at=now, fire_at=now,
            )
            for subject_id in set(subjects.values_list("pk", flat=True))
        )  # fmt: skip


class Migration(migrations.Migration):
    dependencies = [
        ("auctions", "0003_announced_terms_stay"),
        ("core", "0004_outages_and_martial_law"),
        ("settlement", "0003_supported_sums"),
    ]
    operations = [migrations.RunPython(keep_signed_decades, migrations.RunPython.noop)]
