"""The backup format: a ZIP of `manifest.json`, `tables/NAME.jsonl` and `files/NAME`.

A table is one JSON array a row, in a form that belongs to neither SQLite nor PostgreSQL. The manifest names the
migrations that shaped the tables and holds every member's SHA-256, under a tag that only the keyring can make.
"""

import base64
import hashlib
import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, time, timedelta
from pathlib import Path
from typing import IO, Any

from django.db import models
from django.db.migrations.loader import MigrationLoader

from core.keys import Keyring
from core.rules.refusals import BadInput

FORMAT = "rezerv-backup/1"
MANIFEST = "manifest.json"
CHUNK = 2**20
# Django fills the first two again, and a restored installation asks everyone to sign in anew.
LEFT_OUT = ("auth", "contenttypes", "sessions")

Manifest = dict[str, Any]


def tables_at(
    loader: MigrationLoader, migrations: Iterable[tuple[str, str]]
) -> dict[str, type[models.Model]]:
    """The models as those migrations left them, by table."""
    state = loader.project_state(list(migrations))
    found = [model for model in state.apps.get_models(include_auto_created=True) if not model._meta.proxy]
    return {model._meta.db_table: model for model in found if model._meta.app_label not in LEFT_OUT}


def columns_of(model: type[models.Model]) -> dict[str, Any]:
    return {field.attname: field for field in model._meta.local_fields}


def dump_row(row: Iterable[Any]) -> bytes:
    return json.dumps(row, default=_as_text, ensure_ascii=False).encode() + b"\n"


def load_value(field: Any, value: Any) -> Any:
    return value if value is None or isinstance(field, models.JSONField) else field.to_python(value)


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, date | time):
        return value.isoformat()
    return str(value.total_seconds() if isinstance(value, timedelta) else value)


def tag_of(manifest: Manifest, keys: Keyring) -> str:
    content = {name: value for name, value in manifest.items() if name != "tag"}
    return keys.mac(FORMAT, json.dumps(content, sort_keys=True).encode())


def digest_of(file: IO[bytes]) -> str:
    digest = hashlib.sha256()
    while chunk := file.read(CHUNK):
        digest.update(chunk)
    return digest.hexdigest()


@contextmanager
def opened(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError) as error:
        raise damaged(path, str(error)) from error


def damaged(path: object, detail: str) -> BadInput:
    return BadInput("damaged_backup", f"{path} is damaged, or is not a Rezerv backup ({detail}).")


def read_manifest(path: Path) -> Manifest:
    try:
        with opened(path) as archive:
            manifest = json.loads(archive.read(MANIFEST))
        if manifest["format"] != FORMAT:
            message = f"{path} is in the format {manifest['format']}, and this version reads {FORMAT}."
            raise BadInput("unknown_format", message)
        return {"is_demo": None, "keyring_fingerprint": None, "tag": ""} | manifest
    except OSError as error:
        raise BadInput("unreadable_file", f"Can't read {path}: {error.strerror}.") from error
    except (KeyError, ValueError, TypeError) as error:
        raise damaged(path, f"it has no readable {MANIFEST}") from error
