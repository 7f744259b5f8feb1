from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("providers", "0004_market_roles"),
    ]

    operations = [
        migrations.AlterField(
            model_name="provider",
            name="edrpou",
            field=models.CharField(blank=True, max_length=10, verbose_name="EDRPOU code"),
        ),
    ]
