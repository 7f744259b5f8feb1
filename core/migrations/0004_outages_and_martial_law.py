from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0003_signatures"),
    ]

    operations = [
        migrations.AddField(
            model_name="deadline",
            name="outlasts_outage",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="operatorprofile",
            name="martial_law_end_date",
            field=models.DateField(blank=True, null=True, verbose_name="last day of martial law"),
        ),
    ]
