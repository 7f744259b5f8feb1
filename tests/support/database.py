"""The tests' own database: migrated once for many runs, and emptied after each test that commits."""

import hashlib
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import django
import pytest
from django.core.cache import cache
from django.core.management.commands import flush, migrate
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader

from core.db.append_only import drop_triggers, install_triggers
from core.db.schema import finish_schema

FILLED_BY_MIGRATE = {"auth_permission", "django_content_type"}


def data_tables():
    return sorted(set(connection.introspection.django_table_names()) - FILLED_BY_MIGRATE)


def empty_tables():
    """Django's flush takes ten times as long, and the triggers on legal records forbid it."""
    with transaction.atomic(), connection.cursor() as cursor:
        drop_triggers()
        for table in data_tables():
            cursor.execute(f"DELETE FROM {table}")
    install_triggers()
    # The counts of sign-ins, in a table that is no model's.
    cache.clear()


def migrations_digest():
    digest = hashlib.sha256(django.__version__.encode())
    for _name, migration in sorted(MigrationLoader(None).disk_migrations.items()):
        module = sys.modules[migration.__module__]
        digest.update(module.__name__.encode() + Path(module.__file__).read_bytes())
    return digest.hexdigest()


def migrating_once(folder, *, afresh):
    """A `migrate` for SQLite that keeps its result in the folder until a migration changes."""
    handle = migrate.Command.handle

    def copy_or_migrate(command, **options):
        kept = folder / f"{migrations_digest()}.sqlite3"
        connection.ensure_connection()
        if kept.exists() and not afresh:
            with closing(sqlite3.connect(kept)) as source:
                source.backup(connection.connection)
        else:
            handle(command, **options)
            # They follow the models, not the migrations.
            drop_triggers()
            with tempfile.TemporaryDirectory(dir=folder) as drafts:
                connection.connection.execute("VACUUM INTO ?", [f"{drafts}/draft"])
                Path(drafts, "draft").replace(kept)
            for outdated in set(folder.glob("*.sqlite3")) - {kept}:
                outdated.unlink(missing_ok=True)
        finish_schema()

    return copy_or_migrate


@pytest.fixture(scope="session")
def django_db_setup(request, pytestconfig, django_db_createdb):
    """Around pytest-django's fixture of this name."""
    with pytest.MonkeyPatch.context() as patch:
        if connection.vendor == "sqlite" and hasattr(pytestconfig, "cache"):
            quick = migrating_once(pytestconfig.cache.mkdir("migrated"), afresh=django_db_createdb)
            patch.setattr(migrate.Command, "handle", quick)
        request.getfixturevalue("django_db_setup")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(flush.Command, "handle", lambda *_command, **_options: empty_tables())
        yield
