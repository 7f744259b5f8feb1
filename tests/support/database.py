"""The tests' own database: made as a new installation's is, and emptied after each test that commits."""

import pytest
from django.core.cache import cache
from django.core.management.commands import flush, migrate
from django.db import connection, transaction

from config.operations.schema import create_tables_if_none
from core.db.append_only import drop_triggers, install_triggers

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


@pytest.fixture(scope="session")
def django_db_setup(request):
    """Around pytest-django's fixture of this name. test_new_schema.py holds the migrations to the same tables."""
    handle = migrate.Command.handle

    def create_or_migrate(command, **options):
        create_tables_if_none()
        handle(command, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(migrate.Command, "handle", create_or_migrate)
        request.getfixturevalue("django_db_setup")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(flush.Command, "handle", lambda *_command, **_options: empty_tables())
        yield
