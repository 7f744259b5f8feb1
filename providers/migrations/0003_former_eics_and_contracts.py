import uuid

import django.db.models.deletion
from django.db import migrations, models

import core.db.models


class Migration(migrations.Migration):
    dependencies = [
        ("providers", "0002_signers"),
    ]

    operations = [
        migrations.AddField(
            model_name="standingchange",
            name="former_contract_number",
            field=models.CharField(blank=True, max_length=40),
        ),
        migrations.CreateModel(
            name="FormerEic",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("eic", models.CharField(max_length=16)),
                ("ended_at", models.DateTimeField()),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="former_eics",
                        to="providers.unit",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
            bases=(core.db.models.AppendOnly, models.Model),
        ),
    ]
