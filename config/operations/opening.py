"""Opening an installation: its folder, keys and database must be one another's before anything is changed."""

import json
import logging
import time
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import Error, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from auctions.overview.summing import sum_missing
from config.operations.schema import create_tables_if_none
from core.db.locks import alone
from core.db.schema import finish_schema
from core.installation.models import Installation
from core.installation.services import claim_database, require_own_keys, require_same_kind
from core.keys import Keyring
from core.rules.refusals import BadInput

logger = logging.getLogger(__name__)

# Whoever opens or restores the installation holds the first. A backup holds only the second, which keeps
# a migration waiting but not a process that merely starts again.
OPENING_LOCK, SCHEMA_LOCK = "opening", "schema"
_MARK = "installation.json"


def connect() -> None:
    try:
        connection.ensure_connection()
    except (Error, ImproperlyConfigured) as error:
        setting = "DATABASE_URL" if connection.vendor == "postgresql" else "REZERV_DATA_DIR"
        cause = str(error).partition("\n")[0].rstrip(".")
        raise BadInput("no_database", f"Can't open the database: {cause}. Check {setting}.") from error


def open_or_create(*, tells_of_upgrade: bool = False) -> None:
    require_folder_kind(is_demo=settings.DEMO)
    connect()
    with alone(OPENING_LOCK, wait=True):
        if found := claimed():
            require_same_kind(found["is_demo"], wanted=settings.DEMO)
            require_own_keys(found["keyring_fingerprint"])
        else:
            Keyring.open_or_create(settings.KEYRING_PATH)
        if not found or needs_migrating():
            if found and tells_of_upgrade:
                logger.warning("Upgrading the database, which may take minutes")
            with alone(SCHEMA_LOCK, wait=True):
                create_tables_if_none()
                call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        # A restore doesn't run `migrate`, and an upgrade may have been cut off after its last migration.
        finish_schema()
        claim_database()
        mark_folder(is_demo=settings.DEMO)
        sum_missing()


def join() -> None:
    """For a worker, which serves whatever installation a web process has opened, and so must wait for it."""
    connect()
    has_said_so = False
    while True:
        with alone(OPENING_LOCK, wait=True):
            if (found := claimed()) and not needs_migrating():
                break
        if not has_said_so:
            logger.warning("Waiting for `rezerv serve` or `rezerv demo` to set up or upgrade the database")
            has_said_so = True
        time.sleep(1)
    require_own_keys(found["keyring_fingerprint"])
    if found["is_demo"]:
        settings.DEMO, settings.SMTP = True, None


def make_keys_if_new() -> None:
    """A database that has keys elsewhere must not be given fresh ones, which would only hide the loss."""
    # A command that needs neither keys nor database still runs; one that does will say what it lacks.
    with suppress(Error, OSError):
        if not settings.KEYRING_PATH.exists() and not claimed():
            Keyring.open_or_create(settings.KEYRING_PATH)


def claimed() -> dict[str, Any] | None:
    """What the database says of itself, in columns that every version has."""
    if Installation._meta.db_table not in connection.introspection.table_names():
        return None
    row = Installation.objects.values("is_demo", "keyring_fingerprint").first()
    return dict(row) if row else None


def needs_migrating() -> bool:
    executor = MigrationExecutor(connection)
    require_known(executor.loader, executor.loader.applied_migrations)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def require_known(loader: MigrationLoader, migrations: Iterable[tuple[str, str]]) -> None:
    if unknown := set(migrations).difference(loader.disk_migrations):
        message = f"This data is from a newer Rezerv, with the migration {'.'.join(min(unknown))}. Use that version."
        raise BadInput("newer_data", message)


def require_folder_kind(*, is_demo: bool) -> None:
    """The folder holds keys and files, so it has a kind even when the database is elsewhere."""
    mark = settings.DATA_DIR / _MARK
    try:
        held = json.loads(mark.read_bytes())["is_demo"]
    except FileNotFoundError:
        return
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise BadInput("unreadable_folder", f"Can't read {mark}: {error}") from error
    require_same_kind(held, wanted=is_demo)


def mark_folder(*, is_demo: bool) -> None:
    mark = settings.DATA_DIR / _MARK
    if not mark.exists():
        draft = mark.with_suffix(".part")
        draft.write_text(json.dumps({"format": "rezerv-folder/1", "is_demo": is_demo}))
        draft.replace(mark)
