"""The web application, for any WSGI server. It opens and checks the installation as `rezerv serve` does."""

import logging
import time
from wsgiref.types import WSGIApplication

from django.conf import settings
from django.urls import reverse
from django.utils import translation

from config.startup import prepare_server
from core.rules.refusals import Refusal


def _prepare_patiently() -> None:
    """A web process that is replaced while the database is down must not take its server down too."""
    while True:
        try:
            return prepare_server()
        except Refusal as refusal:
            if refusal.code != "no_database":
                raise
            logging.getLogger(__name__).warning("Waiting for the database: %s", refusal.__cause__)
            time.sleep(1)


def _load_routes() -> None:
    """Django indexes them for each language on first use, which would keep the first offers waiting a second."""
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            reverse("home")


def _start() -> WSGIApplication:
    _prepare_patiently()
    translation.deactivate()

    from config.operations.logs import log_uncaught_errors
    from config.serving.application import Application
    from core.installation.uptime import start_heartbeat

    handler = Application()
    # First, so that the heartbeat doesn't vouch for a process that can't answer yet.
    _load_routes()
    start_heartbeat()
    log_uncaught_errors()
    return handler


application = _start()
