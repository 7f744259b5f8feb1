from celery import shared_task
from django.utils import timezone

from monitoring.judging.jobs import resume_stalled
from monitoring.telemetry.services import delete_spent_files


@shared_task
def tidy_up() -> None:
    resume_stalled(now=timezone.now())
    delete_spent_files(now=timezone.now())
