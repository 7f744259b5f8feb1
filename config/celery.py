"""The Celery app. `rezerv worker` and `rezerv beat` run it, as does `celery -A config`."""

import os
import sys

from celery import Celery, signals

from config.startup import prepare_worker
from core.rules.refusals import Refusal

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

app = Celery("rezerv")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@signals.setup_logging.connect
def keep_our_logging(**_signal: object) -> None:
    """With a receiver here, Celery adds no handler of its own, which would print errors in full."""


@signals.celeryd_init.connect
def check_worker(**_signal: object) -> None:
    try:
        prepare_worker()
    except Refusal as refusal:
        # Celery would log an exception and carry on.
        print(f"rezerv worker: {refusal}", file=sys.stderr)
        raise SystemExit(2) from None
