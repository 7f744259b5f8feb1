"""What `rezerv worker` and `rezerv beat` share."""

from config.startup import NO_BROKER, load_django


def run_celery(*words: str) -> int:
    load_django()

    from django.conf import settings

    from config.celery import app

    if settings.TIMERS_IN_PROCESS:
        raise NO_BROKER
    return app.start(["--quiet", *words]) or 0
