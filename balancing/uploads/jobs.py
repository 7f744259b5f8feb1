"""Uploads are taken one at a time, in the order in which they came."""

from datetime import datetime

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from balancing.corrections.jobs import resume_corrections
from balancing.corrections.selectors import inputs_stand_still
from balancing.inputs.models import INPUTS, Upload
from balancing.rounds.jobs import plan_reports
from balancing.rules.series import Input
from balancing.uploads import events
from balancing.uploads.taking import PriceFile, SeriesFile
from core.audit.services import record
from core.db.locks import alone, lock
from core.jobs.pieces import MOST_ATTEMPTS, shared_work
from core.rules.refusals import BadInput, Fault, Refusal


def waiting_uploads() -> QuerySet[Upload]:
    return Upload.objects.filter(state=Upload.State.WAITING).order_by("serial")


@shared_work("balancing.inputs", _("Reading inputs"))
def take_uploads(*, now: datetime) -> None:
    with alone("balancing-uploads", wait=True):
        while (upload := waiting_uploads().first()) and take(upload, now=now):
            pass


def take(upload: Upload, *, now: datetime) -> bool:
    """False while a correction's reports are being made. Its end orders this work again."""
    with translation.override(upload.language):
        content, refusal = None, None
        try:
            content = _read(upload)
        except Refusal as error:
            refusal = error
        with transaction.atomic():
            lock(INPUTS)
            if inputs_stand_still():
                waiting_uploads().update(attempts=0)
                return False
            if content:
                content.store(now)
                plan_reports(now=now)
                resume_corrections(now=now)
            elif refusal:
                faults = [Fault(code=refusal.code, message=refusal.headline), *refusal.faults]
                upload.state, upload.refused = (
                    Upload.State.REFUSED,
                    [{"party": "", "faults": [each.as_json() for each in faults]}],
                )
            upload.save()
            details = {
                "rows": upload.rows,
                "taken": upload.parties_taken,
                "refused": [each["party"] for each in upload.refused],
            }
            event, readers = (events.REFUSED, [upload.created_by]) if upload.refused else (events.TAKEN, [])
            record(event, subject=upload, actor=None, now=now, details=details, notify=readers)
    return True


def _read(upload: Upload) -> PriceFile | SeriesFile:
    # A file that ends its worker each time mustn't hold up those behind it.
    if upload.attempts >= MOST_ATTEMPTS - 1:
        raise BadInput("work_failed", gettext("The file couldn't be read. Send it again, or in parts."))
    waiting_uploads().filter(pk=upload.pk).update(attempts=F("attempts") + 1)
    with upload.file.content.open("rb") as file:
        return (PriceFile if upload.kind == Input.PRICES else SeriesFile)(upload, file)
