"""One consistent copy of the database and its files, made while the platform runs."""

import hashlib
import json
import os
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from importlib.metadata import version
from pathlib import Path

from django.core.files.storage import default_storage
from django.db import connection, models, transaction
from django.db.migrations.loader import MigrationLoader

from config.operations import archive, opening
from core.db.locks import alone
from core.disk import flush_to_disk
from core.installation.services import require_own_keys
from core.keys import keyring
from core.rules.refusals import BadInput

# Few, because one row may be a month's sealed results.
ROWS_AT_ONCE = 50


def write_backup(path: Path, *, now: datetime) -> archive.Manifest:
    """It migrates nothing, so it can be made before an upgrade. The file appears whole or not at all."""
    opening.connect()
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=f".{path.name}-") as folder:
        draft = Path(folder, path.name)
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as target:
            manifest = _write(target, now)
        flush_to_disk(draft)
        os.replace(draft, path)
    flush_to_disk(path.parent)
    return manifest


def _write(target: zipfile.ZipFile, now: datetime) -> archive.Manifest:
    digests, tables = {}, {}
    files: set[str] = set()
    with alone(opening.SCHEMA_LOCK, wait=True), _snapshot():
        if not (installation := opening.claimed()):
            message = "There is no installation here to back up. Check REZERV_DATA_DIR and DATABASE_URL."
            raise BadInput("no_installation", message)
        require_own_keys(installation["keyring_fingerprint"])
        loader = MigrationLoader(connection)
        opening.require_known(loader, loader.applied_migrations)
        migrations = sorted(set(loader.applied_migrations).intersection(loader.graph.nodes))
        for table, model in archive.tables_at(loader, migrations).items():
            columns = archive.columns_of(model)
            rows = model._base_manager.order_by("pk").values_list(*columns)
            name = f"tables/{table}.jsonl"
            digests[name] = _add(target, name, map(archive.dump_row, rows.iterator(ROWS_AT_ONCE)))
            tables[table] = {"columns": list(columns), "rows": rows.count()}
            for column in (name for name, field in columns.items() if isinstance(field, models.FileField)):
                files.update(filter(None, rows.values_list(column, flat=True)))

    # A file is stored before its row and never changes, so these need no snapshot.
    missing = sorted(name for name in files if not default_storage.exists(name))
    for name in sorted(files.difference(missing)):
        with default_storage.open(name) as file:
            digests[f"files/{name}"] = _add(target, f"files/{name}", file.chunks(archive.CHUNK))

    manifest = {
        "format": archive.FORMAT,
        "made_by": f"rezerv {version('rezerv')}",
        "made_at": now.isoformat(),
        **installation,
        "public_keys": keyring().public_keys,
        "migrations": migrations,
        "tables": tables,
        "missing_files": missing,
        "sha256": digests,
    }
    manifest["tag"] = archive.tag_of(manifest, keyring())
    target.writestr(archive.MANIFEST, json.dumps(manifest, indent=1))
    return manifest


def _add(target: zipfile.ZipFile, name: str, chunks: Iterable[bytes]) -> str:
    digest = hashlib.sha256()
    with target.open(name, "w", force_zip64=True) as member:
        for chunk in chunks:
            digest.update(chunk)
            member.write(chunk)
    return digest.hexdigest()


@contextmanager
def _snapshot() -> Iterator[None]:
    """Every read sees the same instant, and no writer waits."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
                yield
        else:
            # Not Django's transaction, which takes SQLite's write lock.
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")
