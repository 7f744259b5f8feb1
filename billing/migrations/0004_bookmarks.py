import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("billing", "0003_set_offs"),
        ("providers", "0004_market_roles"),
    ]

    operations = [
        migrations.CreateModel(
            name="Bookmark",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("square_date", models.DateField(blank=True, db_index=True, null=True)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddIndex(
            model_name="posting",
            index=models.Index(fields=["case", "book", "date", "company", "amount"], name="postings_to_sum"),
        ),
        migrations.AddIndex(
            model_name="posting",
            index=models.Index(
                condition=models.Q(("book", "unallocated")), fields=["company"], name="unallocated_postings"
            ),
        ),
        migrations.AddField(
            model_name="bookmark",
            name="case",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="billing.case"
            ),
        ),
    ]
