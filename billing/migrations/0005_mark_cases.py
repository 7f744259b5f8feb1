from typing import Any

from django.db import migrations, models


def mark_cases(apps: Any, _editor: Any) -> None:
    postings, bookmark = apps.get_model("billing", "Posting").objects, apps.get_model("billing", "Bookmark")
    sums = (
        postings.filter(book="company").values_list("case").annotate(models.Sum("amount"), models.Max("date"))
    )
    bookmark.objects.bulk_create(
        bookmark(case_id=case, square_date=None if left else last) for case, left, last in sums
    )


class Migration(migrations.Migration):
    dependencies = [("billing", "0004_bookmarks"), ("settlement", "0006_decades_are_cases")]
    operations = [migrations.RunPython(mark_cases)]
