from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0007_indexes_for_history"),
    ]

    operations = [
        migrations.AlterField(
            model_name="deadline",
            name="term_code",
            field=models.CharField(db_index=True, max_length=45),
        ),
    ]
