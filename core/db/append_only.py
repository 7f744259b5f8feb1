"""Triggers that make the database itself refuse to change or delete a legal record.

They are installed after every migration rather than by one, since SQLite drops them when it rebuilds a table.
"""

from django.apps import apps
from django.db import connection, transaction

from core.db.models import AppendOnly

_POSTGRES_FUNCTION = """
    CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN RAISE EXCEPTION '% is append-only', TG_TABLE_NAME USING ERRCODE = 'restrict_violation'; END $$
"""


def _tables() -> list[str]:
    wanted = {model._meta.db_table for model in apps.get_models() if issubclass(model, AppendOnly)}
    return sorted(wanted.intersection(connection.introspection.table_names()))


def _run(statements: list[str]) -> None:
    with transaction.atomic(), connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


def install_triggers() -> None:
    if connection.vendor == "postgresql":
        template = (
            "CREATE OR REPLACE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {0} "
            "FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()"
        )
        # Only where it is missing: making a trigger locks its table against those who are bidding.
        with connection.cursor() as cursor:
            cursor.execute("SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname = 'append_only'")
            guarded = {table for (table,) in cursor.fetchall()}
        if missing := [table for table in _tables() if table not in guarded]:
            _run([_POSTGRES_FUNCTION, *map(template.format, missing)])
    else:
        template = (
            "CREATE TRIGGER IF NOT EXISTS {0}_no_{1} BEFORE {1} ON {0} "
            "BEGIN SELECT RAISE(ABORT, '{0} is append-only'); END"
        )
        _run([template.format(table, verb) for table in _tables() for verb in ("update", "delete")])


def drop_triggers() -> None:
    """For a data migration that must rewrite such a table. The end of `migrate` puts them back."""
    if connection.vendor == "postgresql":
        _run([f"DROP TRIGGER IF EXISTS append_only ON {table}" for table in _tables()])
    else:
        _run([f"DROP TRIGGER IF EXISTS {t}_no_{verb}" for t in _tables() for verb in ("update", "delete")])
