import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import billing.rules.flow
import core.db.fields
import core.db.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0006_dispatcher_and_notice_figures"),
        ("providers", "0004_market_roles"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="DayAhead",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("first_date", models.DateField(unique=True)),
                ("price", models.BigIntegerField(blank=True, null=True)),
                ("source", models.CharField(blank=True, max_length=300)),
                ("days", models.JSONField(default=dict)),
            ],
            options={
                "ordering": ["-first_date"],
            },
        ),
        migrations.CreateModel(
            name="Case",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("kind_code", models.CharField(max_length=30)),
                ("first_date", models.DateField(db_index=True)),
                ("edition_code", models.CharField(blank=True, max_length=10)),
                ("operator_pays", models.BooleanField(default=True)),
                ("is_void", models.BooleanField(default=False)),
                ("needs_correction", models.BooleanField(default=False)),
                ("supported_gross", models.BigIntegerField(blank=True, null=True)),
                ("uncontested_gross", models.BigIntegerField(blank=True, null=True)),
                ("pays_vat", models.BooleanField(blank=True, null=True)),
                (
                    "act_deadline",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.deadline",
                    ),
                ),
                (
                    "provider",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="cases",
                        to="providers.provider",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Act",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("serial", models.PositiveIntegerField()),
                ("correction", models.PositiveIntegerField()),
                (
                    "state",
                    models.CharField(
                        choices=billing.rules.flow.State.choices, default="issued", max_length=12
                    ),
                ),
                ("submitted_at", models.DateTimeField(blank=True, null=True)),
                ("is_late", models.BooleanField(default=False)),
                ("signed_date", models.DateField(blank=True, null=True)),
                ("is_tacit", models.BooleanField(default=False)),
                ("disputed_date", models.DateField(blank=True, null=True)),
                ("lacks_signatures", models.JSONField(default=list)),
                ("defects", models.JSONField(default=list)),
                ("vat_to_adjust", models.BigIntegerField(default=0)),
                ("accrued_days_late", models.PositiveIntegerField(default=0)),
                (
                    "payment_deadline",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.deadline",
                    ),
                ),
                (
                    "refusal",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.storedfile",
                    ),
                ),
                (
                    "review_deadline",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.deadline",
                    ),
                ),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="acts", to="billing.case"
                    ),
                ),
            ],
            options={
                "ordering": ["serial"],
            },
        ),
        migrations.CreateModel(
            name="InformationRequest",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("question", models.TextField()),
                ("asked_at", models.DateTimeField()),
                ("answer", models.TextField(blank=True)),
                ("answered_at", models.DateTimeField(blank=True, null=True)),
                (
                    "act",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="requests", to="billing.act"
                    ),
                ),
                (
                    "deadline",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.deadline"
                    ),
                ),
                ("files", models.ManyToManyField(related_name="+", to="core.storedfile")),
            ],
            options={
                "ordering": ["asked_at"],
            },
        ),
        migrations.CreateModel(
            name="Invoice",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField()),
                ("net", models.BigIntegerField()),
                ("vat", models.BigIntegerField()),
                ("gross", models.BigIntegerField()),
                ("serial", models.PositiveIntegerField(default=1)),
                ("number", models.CharField(max_length=50)),
                ("reason", models.CharField(blank=True, max_length=300)),
                ("date", models.DateField()),
                ("iban", models.CharField(max_length=34)),
                (
                    "act",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="invoices", to="billing.act"
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "pdf",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.storedfile"
                    ),
                ),
            ],
            options={
                "ordering": ["serial"],
                "abstract": False,
            },
            bases=(core.db.models.AppendOnly, models.Model),
        ),
        migrations.CreateModel(
            name="IssuedAct",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField()),
                ("net", models.BigIntegerField()),
                ("vat", models.BigIntegerField()),
                ("gross", models.BigIntegerField()),
                ("format", models.PositiveSmallIntegerField(default=2)),
                ("number", models.CharField(max_length=50, unique=True)),
                ("date", models.DateField()),
                ("parties", models.JSONField()),
                ("lines", models.JSONField()),
                ("vat_percent", core.db.fields.DecimalText(blank=True, null=True)),
                ("reason", models.CharField(blank=True, max_length=500)),
                ("inputs_digest", models.CharField(max_length=64)),
                ("outcome_digest", models.CharField(max_length=64)),
                (
                    "basis",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.storedfile",
                    ),
                ),
                (
                    "corrects",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="billing.issuedact",
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "pdf",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.storedfile"
                    ),
                ),
                (
                    "statement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.storedfile"
                    ),
                ),
                (
                    "workbook",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.storedfile"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
            bases=(core.db.models.AppendOnly, models.Model),
        ),
        migrations.AddField(
            model_name="act",
            name="issued",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="act", to="billing.issuedact"
            ),
        ),
        migrations.CreateModel(
            name="Posting",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("source_id", models.UUIDField()),
                (
                    "document",
                    models.CharField(
                        choices=[
                            ("act", "Act"),
                            ("correction", "Correcting act"),
                            ("payment", "Payment"),
                            ("refund", "Refund"),
                            ("reversal", "Reversal of a wrong entry"),
                            ("unallocated", "Unallocated money"),
                        ],
                        max_length=12,
                    ),
                ),
                ("reference", models.CharField(max_length=300)),
                ("date", models.DateField(db_index=True)),
                (
                    "book",
                    models.CharField(
                        choices=[
                            ("company", "Settlements with the company"),
                            ("purchases", "Purchases"),
                            ("sales", "Sales"),
                            ("vat", "VAT"),
                            ("bank", "Bank account"),
                            ("unallocated", "Unallocated money"),
                            ("set_off", "Set-off"),
                            ("other", "Other business"),
                        ],
                        max_length=12,
                    ),
                ),
                ("amount", models.BigIntegerField()),
                ("created_at", models.DateTimeField()),
                (
                    "case",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="postings",
                        to="billing.case",
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="postings",
                        to="providers.provider",
                    ),
                ),
            ],
            bases=(core.db.models.AppendOnly, models.Model),
        ),
        migrations.CreateModel(
            name="Rate",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("gas_cap", "Gas price cap"), ("vat", "VAT rate")], max_length=10
                    ),
                ),
                ("first_date", models.DateField()),
                ("value", core.db.fields.DecimalText()),
                ("source", models.CharField(max_length=300)),
            ],
            options={
                "ordering": ["kind", "-first_date"],
                "constraints": [
                    models.UniqueConstraint(fields=("kind", "first_date"), name="one_rate_a_kind_and_date")
                ],
            },
        ),
        migrations.CreateModel(
            name="Signature",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField()),
                ("by_operator", models.BooleanField()),
                ("is_paper", models.BooleanField()),
                ("signers", models.JSONField()),
                ("is_verified", models.BooleanField()),
                ("signed_date", models.DateField()),
                ("reference", models.CharField(blank=True, max_length=100)),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="signatures",
                        to="billing.case",
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.storedfile"
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.storedfile",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at", "by_operator"],
            },
            bases=(core.db.models.AppendOnly, models.Model),
        ),
        migrations.CreateModel(
            name="OutsideCheck",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField()),
                ("is_valid", models.BooleanField()),
                ("note", models.TextField()),
                (
                    "created_by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "protocol",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.storedfile",
                    ),
                ),
                (
                    "signature",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="outside_check",
                        to="billing.signature",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
            bases=(core.db.models.AppendOnly, models.Model),
        ),
        migrations.CreateModel(
            name="TaxInvoice",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField()),
                ("serial", models.PositiveIntegerField(default=1)),
                ("number", models.CharField(max_length=50)),
                ("reason", models.CharField(blank=True, max_length=300)),
                ("registered_date", models.DateField()),
                (
                    "act",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="tax_invoices",
                        to="billing.act",
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["serial"],
                "abstract": False,
            },
            bases=(core.db.models.AppendOnly, models.Model),
        ),
        migrations.CreateModel(
            name="Unallocated",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField()),
                ("amount", models.BigIntegerField()),
                ("date", models.DateField()),
                ("reference", models.CharField(max_length=300)),
                (
                    "company",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="unallocated",
                        to="providers.provider",
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["date", "created_at"],
            },
            bases=(core.db.models.AppendOnly, models.Model),
        ),
        migrations.CreateModel(
            name="Payment",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField()),
                ("number", models.PositiveIntegerField()),
                (
                    "purpose",
                    models.CharField(
                        choices=[
                            ("payment", "Payment"),
                            ("refund", "Refund"),
                            ("reversal", "Reversal of a wrong entry"),
                        ],
                        max_length=10,
                    ),
                ),
                ("amount", models.BigIntegerField()),
                ("paid_date", models.DateField()),
                ("reference", models.CharField(max_length=300)),
                (
                    "through",
                    models.CharField(
                        choices=[
                            ("company", "Settlements with the company"),
                            ("purchases", "Purchases"),
                            ("sales", "Sales"),
                            ("vat", "VAT"),
                            ("bank", "Bank account"),
                            ("unallocated", "Unallocated money"),
                            ("set_off", "Set-off"),
                            ("other", "Other business"),
                        ],
                        default="bank",
                        max_length=12,
                    ),
                ),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="payments",
                        to="billing.case",
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "reverses",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reversal",
                        to="billing.payment",
                    ),
                ),
                (
                    "out_of",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="payments",
                        to="billing.unallocated",
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
            },
            bases=(core.db.models.AppendOnly, models.Model),
        ),
        migrations.CreateModel(
            name="VatAdjustment",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField()),
                ("serial", models.PositiveIntegerField(default=1)),
                ("number", models.CharField(max_length=50)),
                ("reason", models.CharField(blank=True, max_length=300)),
                ("registered_date", models.DateField()),
                (
                    "act",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="vat_adjustments",
                        to="billing.act",
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["serial"],
                "abstract": False,
            },
            bases=(core.db.models.AppendOnly, models.Model),
        ),
        migrations.AddConstraint(
            model_name="case",
            constraint=models.UniqueConstraint(
                fields=("provider", "first_date", "kind_code", "edition_code"), name="one_case_a_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="invoice",
            constraint=models.UniqueConstraint(
                fields=("act", "serial"), name="one_invoice_an_act_and_serial"
            ),
        ),
        migrations.AddConstraint(
            model_name="act",
            constraint=models.UniqueConstraint(fields=("case", "serial"), name="one_act_a_case_and_serial"),
        ),
        migrations.AddConstraint(
            model_name="act",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["refused", "withdrawn"]), _negated=True),
                fields=("case", "correction"),
                name="one_standing_act_a_correction",
            ),
        ),
        migrations.AddConstraint(
            model_name="posting",
            constraint=models.UniqueConstraint(fields=("source_id", "book"), name="booked_once"),
        ),
        migrations.AddConstraint(
            model_name="taxinvoice",
            constraint=models.UniqueConstraint(
                fields=("act", "serial"), name="one_taxinvoice_an_act_and_serial"
            ),
        ),
        migrations.AddConstraint(
            model_name="payment",
            constraint=models.UniqueConstraint(
                fields=("case", "number"), name="one_payment_a_case_and_number"
            ),
        ),
        migrations.AddConstraint(
            model_name="vatadjustment",
            constraint=models.UniqueConstraint(
                fields=("act", "serial"), name="one_vatadjustment_an_act_and_serial"
            ),
        ),
    ]
