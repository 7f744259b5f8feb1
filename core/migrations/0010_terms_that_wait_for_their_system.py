from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0009_pieces_of_work"),
    ]

    operations = [
        migrations.AddField(
            model_name="deadline",
            name="waits_for_system",
            field=models.BooleanField(db_default=False, default=False),
        ),
    ]
