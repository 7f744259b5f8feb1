"""The web application, for any WSGI server."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

application = get_wsgi_application()

from core.installation.uptime import start_heartbeat  # noqa: E402 - models load only after the line above

start_heartbeat()
