"""What every process that needs the database does first."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager

from core.rules.refusals import BadInput

NO_BROKER = BadInput("no_broker", "Set REDIS_URL first. Without it, `rezerv serve` runs the timers itself.")


def load_django() -> None:
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    # The database, keys and files are for the owner alone.
    os.umask(0o077)
    # A month's offers are millions of small objects, which the usual threshold has scanned again and again.
    gc.set_threshold(100_000)
    django.setup()


@contextmanager
def explained() -> Iterator[None]:
    """Django, in English, with a failure of the database or the disk told in a sentence."""
    load_django()

    from django.db import Error
    from django.utils import translation

    translation.activate("en")
    try:
        yield
    except Error as error:
        cause = str(error).partition("\n")[0]
        raise BadInput("no_database", f"The database refused: {cause}") from error
    except OSError as error:
        where = f" {error.filename}" if error.filename else " the disk"
        raise BadInput("disk_failure", f"Can't use{where}: {error.strerror or error}.") from error


def open_installation() -> None:
    """Migrate, and make sure that this database goes with these keys and this kind of installation."""
    with explained():
        from config.operations import opening

        opening.open_or_create()


def prepare_server() -> None:
    with explained():
        from config.operations import checks, opening

        opening.open_or_create(tells_of_upgrade=True)
        checks.check_start()


def prepare_worker() -> None:
    with explained():
        from django.conf import settings
        from django.db import connection

        from config.operations import checks, logs, opening

        if settings.TIMERS_IN_PROCESS:
            raise NO_BROKER
        opening.join()
        checks.check_start()
        logs.log_uncaught_errors()
        connection.close()
