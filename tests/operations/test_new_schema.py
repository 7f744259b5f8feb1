import pytest

from tests.operations.stored_copy import OPEN

pytestmark = pytest.mark.processes

MIGRATIONS = "SELECT app, name FROM django_migrations"
SQLITE = [
    """SELECT t.name, c.name, c.type, c."notnull", c.pk FROM sqlite_master t, pragma_table_info(t.name) c""",
    """SELECT t.name, i."unique", i.partial, (SELECT group_concat(name) FROM pragma_index_info(i.name))
        FROM sqlite_master t, pragma_index_list(t.name) i""",
    "SELECT name FROM sqlite_master WHERE type = 'trigger'",
]
# Django's own migrations give its unused table of groups' permissions a wider id than its model does.
POSTGRESQL = [
    """SELECT table_name, column_name, data_type, character_maximum_length, is_nullable, column_default
        FROM information_schema.columns WHERE table_schema = 'public' AND table_name <> 'auth_group_permissions'""",
    """SELECT tablename, indexdef LIKE 'CREATE UNIQUE%', substring(indexdef FROM 'USING.*')
        FROM pg_indexes WHERE schemaname = 'public'""",
    "SELECT conrelid::regclass::text, pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid > 0",
    "SELECT tgrelid::regclass::text, tgname FROM pg_trigger WHERE NOT tgisinternal",
]


@pytest.mark.parametrize("services", [False, pytest.param(True, marks=pytest.mark.services)])
def test_a_new_database_is_the_one_that_the_migrations_make(services, new_installation):
    def schema_after(*command):
        installation = new_installation(services=services)
        done = installation.rezerv("manage", *command)
        assert done.returncode == 0, done.stderr
        return [set(installation.sql(query)) for query in (MIGRATIONS, *(POSTGRESQL if services else SQLITE))]

    assert schema_after("shell", "-v0", "-c", OPEN) == schema_after("migrate")
