"""Apart from the copy, since PostgreSQL alters no table in a transaction that has written rows which refer to it."""

from django.db import migrations, models

MOVED_MODELS = (
    "OutsideCheck", "Signature", "Payment", "TaxInvoice", "Invoice", "InformationRequest", "Act", "IssuedAct",
    "DayAhead", "Rate",
)  # fmt: skip
MOVED_FIELDS = (
    "provider", "first_date", "edition_code", "needs_correction", "supported_gross", "uncontested_gross",
    "pays_vat", "act_deadline",
)  # fmt: skip


class Migration(migrations.Migration):
    dependencies = [("settlement", "0005_copy_to_billing")]
    operations = [
        *(migrations.DeleteModel(name) for name in MOVED_MODELS),
        migrations.RemoveConstraint("settlement", "one_settlement"),
        *(migrations.RemoveField("settlement", name) for name in MOVED_FIELDS),
        migrations.AlterField(
            "settlement", "id", models.UUIDField(db_column="id", primary_key=True, serialize=False)
        ),
        migrations.RenameField("settlement", "id", "case_ptr"),
        migrations.AlterField(
            "settlement",
            "case_ptr",
            models.OneToOneField(
                "billing.case",
                models.CASCADE,
                db_column="id",
                parent_link=True,
                primary_key=True,
                serialize=False,
            ),
        ),
    ]
