"""Details that are already published didn't say that an outage lengthens the terms of appeals."""

from typing import Any

from django.db import migrations


def keep_announced_terms(apps: Any, schema_editor: Any) -> None:
    announced = apps.get_model("auctions", "Auction").objects.filter(published_at__isnull=False)
    announced.update(outage_extends_appeals=False)


class Migration(migrations.Migration):
    dependencies = [("auctions", "0002_forfeits_and_revisions")]
    operations = [migrations.RunPython(keep_announced_terms, migrations.RunPython.noop)]
