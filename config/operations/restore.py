"""Loading a backup into an empty installation, all or nothing."""

import hmac
import json
import zipfile
from contextlib import ExitStack
from itertools import islice
from pathlib import Path

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.migrations.loader import MigrationLoader

from config.operations import archive, opening
from config.operations.backup import ROWS_AT_ONCE
from config.operations.schema import create_tables
from core.db.locks import alone
from core.installation.models import Installation, Outage
from core.keys import Keyring
from core.rules.refusals import BadInput

# What a start of `rezerv serve` makes by itself, and a restore may therefore replace.
_HOUSEKEEPING = {
    *(model._meta.db_table for model in (Installation, Outage)),
    *("auth_group", "auth_group_permissions", "auth_permission"),
    *("django_content_type", "django_migrations", "django_session"),
    settings.CACHES["default"]["LOCATION"],
}


def load_backup(path: Path, manifest: archive.Manifest, *, keys_path: Path | None) -> None:
    """The tables are left as the backup's own migrations shaped them. Opening the installation upgrades them."""
    opening.require_folder_kind(is_demo=settings.DEMO)
    opening.connect()
    with archive.opened(path) as source, alone(opening.OPENING_LOCK, wait=True):
        _require_empty()
        keys = _matching_keys(manifest, keys_path)
        _require_intact(source, manifest, keys)
        # SQLite can change its schema in a transaction only if these checks were switched off before it.
        with ExitStack() as undo, connection.constraint_checks_disabled():
            with transaction.atomic():
                _load_tables(source, manifest)
                _load_files(source, manifest, undo)
                if not settings.KEYRING_PATH.exists():
                    keys.save(settings.KEYRING_PATH)
                    undo.callback(settings.KEYRING_PATH.unlink)
            undo.pop_all()


def _require_empty() -> None:
    loader = MigrationLoader(connection)
    ours = archive.tables_at(loader, set(loader.applied_migrations).intersection(loader.graph.nodes))
    for table in sorted(set(connection.introspection.table_names()) - _HOUSEKEEPING):
        if table not in ours or ours[table]._base_manager.exists():
            message = (
                f"This installation isn't empty ({table}), and a restore never overwrites. "
                "Point REZERV_DATA_DIR, and DATABASE_URL if it is set, at a new one."
            )
            raise BadInput("not_empty", message)


def _matching_keys(manifest: archive.Manifest, keys_path: Path | None) -> Keyring:
    here = settings.KEYRING_PATH
    places = [place for place in (keys_path, here if here.exists() else None) if place]
    if not places:
        message = f"A backup holds no keys. Name its keyring with --keys, or put it at {here}."
        raise BadInput("missing_keyring", message)
    for place in places:
        keys = Keyring.read(place)
        if keys.fingerprint != manifest["keyring_fingerprint"]:
            advice = " Move them away, and name the right ones with --keys." if place == here else ""
            raise BadInput("wrong_keyring", f"The keys in {place} are not this backup's.{advice}")
        if not set(manifest["public_keys"]) <= set(keys.public_keys):
            message = f"The keys in {place} are from before a `rezerv rotate-keys` that this backup follows."
            raise BadInput("stale_keyring", message)
    return keys


def _require_intact(source: zipfile.ZipFile, manifest: archive.Manifest, keys: Keyring) -> None:
    if not hmac.compare_digest(archive.tag_of(manifest, keys).encode(), str(manifest["tag"]).encode()):
        raise archive.damaged(source.filename, f"{archive.MANIFEST} was changed")
    if lost := manifest["sha256"].keys() - source.namelist():
        raise archive.damaged(source.filename, f"{min(lost)} is missing")
    for name, digest in manifest["sha256"].items():
        with source.open(name) as member:
            if archive.digest_of(member) != digest:
                raise archive.damaged(source.filename, f"{name} was changed")


def _load_tables(source: zipfile.ZipFile, manifest: archive.Manifest) -> None:
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")

    loader = MigrationLoader(None)
    migrations = [(app, name) for app, name in manifest["migrations"]]
    opening.require_known(loader, migrations)
    create_tables(loader.project_state(migrations).apps, standing_for=migrations)

    tables = archive.tables_at(loader, migrations)
    shape = {table: set(archive.columns_of(model)) for table, model in tables.items()}
    stored = {table: set(entry["columns"]) for table, entry in manifest["tables"].items()}
    if differing := [table for table in sorted(shape | stored) if shape.get(table) != stored.get(table)]:
        message = (
            f"The backup's migrations differ from this version's of the same names, as in {differing[0]}."
        )
        raise BadInput("changed_migrations", message)
    for table, model in tables.items():
        _load_table(source, model, manifest["tables"][table]["columns"])
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)


def _load_table(source: zipfile.ZipFile, model: type[models.Model], columns: list[str]) -> None:
    """Plain SQL, since the ORM would stamp `auto_now` fields anew and can't bulk-create an inherited table."""
    quote, table = connection.ops.quote_name, model._meta.db_table
    fields = [archive.columns_of(model)[column] for column in columns]
    names, places = ", ".join(quote(field.column) for field in fields), ", ".join(["%s"] * len(fields))
    with source.open(f"tables/{table}.jsonl") as member, connection.cursor() as cursor:
        while lines := list(islice(member, ROWS_AT_ONCE)):
            rows = [
                [
                    field.get_db_prep_save(archive.load_value(field, value), connection)
                    for field, value in zip(fields, json.loads(line), strict=True)
                ]
                for line in lines
            ]
            cursor.executemany(f"INSERT INTO {quote(table)} ({names}) VALUES ({places})", rows)


def _load_files(source: zipfile.ZipFile, manifest: archive.Manifest, undo: ExitStack) -> None:
    for member, digest in manifest["sha256"].items():
        folder, _slash, name = member.partition("/")
        if folder != "files":
            continue
        # It is there already when only the database is moved.
        if default_storage.exists(name):
            with default_storage.open(name) as file:
                if archive.digest_of(file) != digest:
                    raise BadInput("not_empty", f"The storage has another file called {name}. Move it away.")
            continue
        with source.open(member) as content:
            file = File(content)
            file.size = source.getinfo(member).file_size
            undo.callback(default_storage.delete, default_storage.save(name, file))
