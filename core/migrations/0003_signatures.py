import uuid

import django.db.models.deletion
from django.db import migrations, models

import core.db.models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0002_known_layouts"),
    ]

    operations = [
        migrations.CreateModel(
            name="Exhibit",
            fields=[
                ("name", models.CharField(max_length=70, primary_key=True, serialize=False)),
                ("content", models.BinaryField()),
            ],
            bases=(core.db.models.AppendOnly, models.Model),
        ),
        migrations.CreateModel(
            name="OnlinePolicy",
            fields=[
                ("id", models.PositiveSmallIntegerField(default=1, primary_key=True, serialize=False)),
                ("is_on", models.BooleanField(default=False)),
                ("allows_private_addresses", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="TrustedAuthority",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("name", models.CharField(max_length=200)),
                ("fingerprint", models.CharField(max_length=64, unique=True)),
                ("certificate", models.BinaryField()),
                ("expires_at", models.DateTimeField()),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("authority", "Certification authority"),
                            ("time_stamps", "Time-stamping service"),
                            ("ocsp", "OCSP service"),
                            ("other", "Other service, not used"),
                        ],
                        default="authority",
                        max_length=12,
                    ),
                ),
                ("algorithm", models.CharField(blank=True, max_length=12)),
            ],
            options={
                "ordering": ["name", "fingerprint"],
            },
        ),
        migrations.CreateModel(
            name="Bundle",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("number", models.PositiveIntegerField(unique=True)),
                ("size", models.PositiveIntegerField()),
                ("added", models.JSONField()),
                ("dropped", models.JSONField()),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.storedfile"
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
            },
            bases=(core.db.models.AppendOnly, models.Model),
        ),
        migrations.CreateModel(
            name="KeptDigest",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("sha256", models.CharField(max_length=64)),
                ("hash", models.CharField(max_length=20)),
                ("digest", models.BinaryField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("sha256", "hash"), name="one_digest_of_a_hash")
                ],
            },
        ),
        migrations.CreateModel(
            name="KeptList",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("issuer_name", models.CharField(max_length=200)),
                ("issuer_key", models.CharField(blank=True, db_index=True, max_length=64)),
                ("scope", models.TextField(blank=True)),
                ("is_delta", models.BooleanField()),
                ("issued_at", models.DateTimeField()),
                ("next_at", models.DateTimeField(blank=True, null=True)),
                ("entries", models.PositiveIntegerField()),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Its signature is being checked"),
                            ("verified", "In use"),
                            ("forged", "Not used: its signature is wrong"),
                        ],
                        default="waiting",
                        max_length=10,
                    ),
                ),
                ("address", models.TextField(blank=True)),
                (
                    "exhibit",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.exhibit"
                    ),
                ),
            ],
            options={
                "ordering": ["-issued_at", "exhibit_id"],
            },
        ),
        migrations.CreateModel(
            name="CheckReport",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("number", models.PositiveIntegerField()),
                ("body", models.JSONField()),
                ("counted", models.JSONField()),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("valid", "The signature is valid"),
                            ("invalid", "The signature is not valid"),
                            ("undecided", "The signature couldn't be confirmed"),
                        ],
                        max_length=10,
                    ),
                ),
                ("enquiries", models.JSONField(default=list)),
                ("created_at", models.DateTimeField()),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.storedfile"
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="signature_reports",
                        to="core.storedfile",
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
                "constraints": [
                    models.UniqueConstraint(fields=("file", "number"), name="one_report_of_a_number")
                ],
            },
            bases=(core.db.models.AppendOnly, models.Model),
        ),
    ]
