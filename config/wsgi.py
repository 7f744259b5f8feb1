"""The web application, for any WSGI server. It opens and checks the installation as `rezerv serve` does."""

import logging
import time
from importlib import import_module
from wsgiref.types import WSGIApplication

from django.conf import settings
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


def _start() -> WSGIApplication:
    _prepare_patiently()
    translation.deactivate()

    from config.operations.logs import log_uncaught_errors
    from config.serving.application import Application
    from core.installation.uptime import start_heartbeat

    handler = Application()
    # Every view is loaded first, so that the heartbeat doesn't vouch for a process that can't answer yet.
    import_module(settings.ROOT_URLCONF)
    start_heartbeat()
    log_uncaught_errors()
    return handler


application = _start()
