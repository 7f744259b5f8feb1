from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0010_terms_that_wait_for_their_system"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="piece",
            index=models.Index(
                condition=models.Q(("ended_at", None)), fields=["can_wait", "id"], name="pieces_in_turn"
            ),
        ),
    ]
