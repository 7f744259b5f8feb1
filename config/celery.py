"""The Celery app. `rezerv worker` and `rezerv beat` run it, as does `celery -A config`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

app = Celery("rezerv")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
