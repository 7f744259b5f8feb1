from unittest.mock import patch

from django.apps import apps
from django.db.models import F
from django.db.models.sql.compiler import SQLCompiler

from tests.support.columns import ORIGINALS, remembered


def shapes(model):
    rows = model._base_manager.all()
    yield from (rows, rows.order_by("-pk"), rows.order_by(F("pk").desc()), rows.only("pk"))
    yield rows.filter(pk__in=rows.order_by("pk")[:1])
    for name in (field.name for field in model._meta.get_fields() if field.concrete and field.many_to_one):
        joined = rows.select_related(name)
        yield from (joined, joined.order_by(name), joined.exclude(**{name: None}), rows.defer(name))
        yield joined.filter(**{f"{name}__in": model._meta.get_field(name).related_model._base_manager.all()})
        for other in model._meta.get_field(name).related_model._meta.concrete_fields[-1:]:
            yield from (joined.filter(**{f"{name}__{other.name}__isnull": blank}) for blank in (True, False))


def test_remembered_columns_give_djangos_own_sql(db):
    def all_sql():
        return [rows.query.sql_with_params() for model in apps.get_models()[::8] for rows in shapes(model)]

    with patch.multiple(SQLCompiler, **ORIGINALS):
        expected = all_sql()
    with remembered():
        assert all_sql() == expected
        assert all_sql() == expected
