from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("settlement", "0002_authorities_to_core"),
    ]

    operations = [
        migrations.AddField(
            model_name="act",
            name="accrued_days_late",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="act",
            name="lacks_signatures",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="settlement",
            name="awards_digest",
            field=models.CharField(blank=True, max_length=64),
        ),
        migrations.AddField(
            model_name="settlement",
            name="pays_vat",
            field=models.BooleanField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="settlement",
            name="supported_gross",
            field=models.BigIntegerField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="settlement",
            name="uncontested_gross",
            field=models.BigIntegerField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="settlement",
            name="whole_results_until",
            field=models.DateTimeField(blank=True, null=True),
        ),
    ]
