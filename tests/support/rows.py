"""The database's rows as plain values, to be put back later: {model: {primary key: row}}."""

from functools import cache
from pathlib import Path

from django.apps import apps
from django.core.files.storage import default_storage
from django.db import connection, transaction

from core.files.models import StoredFile
from tests.support.database import data_tables


@cache
def _models():
    by_table = {model._meta.db_table: model for model in apps.get_models(include_auto_created=True)}
    return [by_table[table]._meta.concrete_model for table in data_tables()]


def _columns(model):
    """The primary key first."""
    fields = sorted(model._meta.local_concrete_fields, key=lambda field: not field.primary_key)
    return [f'"{field.column}"' for field in fields if not field.generated]


def read():
    """Of the tables that have any."""
    tables = {}
    with connection.cursor() as cursor:
        cursor.execute("SELECT " + ", ".join(f"EXISTS (SELECT 1 FROM {m._meta.db_table})" for m in _models()))
        for model, has_rows in zip(_models(), cursor.fetchone(), strict=True):
            if has_rows:
                # An expression has no declared type, so SQLite gives it as it is stored.
                raw = ", ".join(f"coalesce({column}, NULL)" for column in _columns(model))
                cursor.execute(f"SELECT {raw} FROM {model._meta.db_table}")
                tables[model] = {row[0]: row for row in cursor.fetchall()}
    return tables


def change(before, after):
    """The database holds `before`, and is to hold `after`. Foreign keys are checked only at the commit."""
    with transaction.atomic(savepoint=False), connection.cursor() as cursor:
        for model in before | after:
            old, new = before.get(model, {}), after.get(model, {})
            table, columns = model._meta.db_table, _columns(model)
            if gone := [[key] for key, row in old.items() if new.get(key) != row]:
                cursor.executemany(f"DELETE FROM {table} WHERE {columns[0]} = %s", gone)
            if added := [row for key, row in new.items() if old.get(key) != row]:
                blanks = ", ".join(["%s"] * len(columns))
                cursor.executemany(f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({blanks})", added)


def stored_files():
    return [Path(default_storage.path(name)) for name in StoredFile.objects.values_list("content", flat=True)]
