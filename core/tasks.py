"""What Celery beat starts. Each task finds its work in the database, so a lost or repeated one does no harm."""

from celery import shared_task
from django.core.management import call_command
from django.utils import timezone

from core.api.retries import forget_old_answers
from core.audit.chain import chain_entries
from core.deadlines.sweep import sweep
from core.installation.models import Installation
from core.jobs.pieces import forget_old_pieces, run_pieces
from core.jobs.runner import forget_old_jobs, run_pending
from core.notices.outbox import send_pending


@shared_task
def sweep_deadlines() -> None:
    Installation.objects.update(swept_at=timezone.now())
    sweep(now=timezone.now())


@shared_task
def send_mail() -> None:
    send_pending(now=timezone.now())


@shared_task
def run_jobs() -> None:
    run_pending()


@shared_task
def share_work() -> None:
    run_pieces()


@shared_task
def chain_audit_log() -> None:
    chain_entries()


@shared_task
def tidy_up() -> None:
    chain_entries(from_start=True)
    forget_old_answers(now=timezone.now())
    forget_old_jobs(now=timezone.now())
    forget_old_pieces(now=timezone.now())
    call_command("clearsessions")
