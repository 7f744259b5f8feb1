"""What Celery beat starts. Each task finds its work in the database, so a lost or repeated one does no harm."""

from celery import shared_task
from django.utils import timezone

from core.deadlines.sweep import sweep
from core.notices.outbox import send_pending


@shared_task
def sweep_deadlines() -> None:
    sweep(now=timezone.now())


@shared_task
def send_mail() -> None:
    send_pending(now=timezone.now())
