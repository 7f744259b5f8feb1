"""What a server checks as it starts. It refuses what could lose or misjudge an offer, and warns of the rest."""

import difflib
import logging
import os

from django.conf import settings
from django.core.files.storage import storages
from django.db import connection
from django.utils import timezone

from config import environment
from core.files.models import StoredFile
from core.installation.clock import clock_fault
from core.installation.models import Installation
from core.rules.refusals import BadInput

logger = logging.getLogger(__name__)

FILES_SAMPLED = 3


def check_start() -> None:
    _require_storage()
    if settings.TRUST_CLOCK:
        Installation.objects.filter(alive_at__gt=timezone.now()).update(alive_at=timezone.now())
    if fault := clock_fault():
        raise BadInput("wrong_clock", fault)


def warn_of_risks() -> None:
    for name in sorted(set(os.environ) - environment.NAMES_READ):
        if alike := difflib.get_close_matches(name, environment.NAMES_READ, n=1, cutoff=0.9):
            logger.warning("%s is not a setting. Did you mean %s?", name, alike[0])
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT name FROM pg_settings WHERE name IN ('fsync', 'synchronous_commit') AND setting = 'off'"
            )
            for (name,) in cursor.fetchall():
                logger.warning(
                    "PostgreSQL has %s off, so a power cut can lose an offer that has a receipt", name
                )
    if "ssl_cert_reqs=none" in settings.CELERY_BROKER_URL:
        logger.warning("REDIS_URL has ssl_cert_reqs=none, so anyone on the network can pose as Redis")
    if not settings.TIMERS_IN_PROCESS:
        import redis  # slow to load

        try:
            with redis.Redis.from_url(settings.CELERY_BROKER_URL, socket_timeout=2) as broker:
                broker.ping()
        except (redis.RedisError, ValueError) as error:
            logger.warning(
                "Redis doesn't answer at REDIS_URL (%s). Bidding works; timers and mail wait", error
            )


def _require_storage() -> None:
    names = StoredFile.objects.order_by("created_at").values_list("content", flat=True)
    # From both ends, so that a few lost files don't keep the platform from starting.
    sample = [*names[:FILES_SAMPLED], *names.reverse()[:FILES_SAMPLED]]
    try:
        found = [storages["default"].exists(name) for name in sample or ["start-up-check"]]
    except Exception as error:  # each storage library has errors of its own
        message = f"Can't use the file storage: {error}. Check REZERV_STORAGE and REZERV_STORAGE_OPTIONS."
        raise BadInput("wrong_setting", message) from error
    if sample and not any(found):
        message = (
            f"The file storage lacks this database's files, such as {sample[0]}. Mount or copy them there, "
            "or check REZERV_DATA_DIR, REZERV_STORAGE and REZERV_STORAGE_OPTIONS."
        )
        raise BadInput("wrong_setting", message)
