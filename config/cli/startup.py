"""What the commands that need the database do first."""

import os

from core.rules.refusals import BadInput


def load_django() -> None:
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    # The database, keys and files are for the owner alone.
    os.umask(0o077)
    django.setup()


def open_installation() -> None:
    """Migrate, and make sure that this database goes with these keys and this kind of installation."""
    load_django()

    from django.core.management import call_command
    from django.db import OperationalError, connection
    from django.utils import translation

    from core.installation.services import claim_database

    translation.activate("en")
    try:
        connection.ensure_connection()
    except OperationalError as error:
        raise BadInput("no_database", f"Can't open the database: {error}") from error
    call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
    claim_database()


def run_celery(*words: str) -> int:
    load_django()

    from django.conf import settings

    from config.celery import app

    if settings.TIMERS_IN_PROCESS:
        raise BadInput("no_broker", "Set REDIS_URL first. Without it, `rezerv serve` runs the timers itself.")
    app.start(list(words))
    return 0
