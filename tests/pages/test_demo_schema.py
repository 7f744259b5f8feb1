import os
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

OPEN = """
from config import startup
startup.load_django()
from config.demo.schema import create_tables_if_none
{}
startup.open_installation()
"""
COLUMNS = (
    """SELECT t.name, c.name, c.type, c."notnull", c.pk FROM sqlite_master t, pragma_table_info(t.name) c"""
)
INDEXES = """SELECT t.name, i."unique", i.partial, (SELECT group_concat(name) FROM pragma_index_info(i.name))
    FROM sqlite_master t, pragma_index_list(t.name) i"""
TRIGGERS = "SELECT name FROM sqlite_master WHERE type = 'trigger'"
MIGRATIONS = "SELECT app, name FROM django_migrations"


def schema_after(step, folder):
    outside = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("DATABASE_", "REDIS_", "DJANGO_"))
    }
    environment = outside | {"REZERV_DATA_DIR": str(folder), "REZERV_DEMO": "1"}
    subprocess.run([sys.executable, "-c", OPEN.format(step)], env=environment, check=True)
    with closing(sqlite3.connect(next(folder.glob("*.sqlite3")))) as database:
        return [set(database.execute(query)) for query in (COLUMNS, INDEXES, TRIGGERS, MIGRATIONS)]


@pytest.mark.processes
def test_the_demos_shortcut_makes_the_database_that_the_migrations_make(tmp_path):
    assert schema_after("create_tables_if_none()", tmp_path / "quick") == schema_after(
        "", tmp_path / "migrated"
    )
