from datetime import date, datetime

from django.core.files import File
from django.db import transaction
from django.db.models import Max
from django.utils import translation
from django.utils.translation import gettext as _

from balancing.inputs.models import Upload
from balancing.parties.models import Market
from balancing.rules.series import Input
from balancing.uploads import events
from balancing.uploads.jobs import take_uploads
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import lock
from core.files.kinds import TABLE
from core.files.services import store_upload
from core.rules.field_checks import invalid
from core.uploads import FileKind

INPUT_FILE = FileKind((*TABLE.extensions, "gz"), 1000)


@transaction.atomic
def send_inputs(
    *,
    kind: str,
    file: File,
    is_certified: bool = False,
    is_whole_market: bool = False,
    allows_leaps: bool = False,
    first_date: date | None = None,
    last_date: date | None = None,
    actor: User,
    now: datetime,
) -> Upload:
    """Keeps the file as the next version. A worker reads it."""
    require(actor, Permission.SETTLE)
    Market.load()
    is_list = kind == Input.ENERGY
    if is_list and not (first_date and last_date and first_date <= last_date):
        message = _("Give the first and the last day for which this is the whole list of balancing energy.")
        raise invalid("last_date" if first_date else "first_date", message, code="required")
    stored = store_upload(file, kind=INPUT_FILE, actor=actor, now=now, company_id=None)
    lock("balancing versions")
    upload = Upload.objects.create(
        serial=(Upload.objects.aggregate(last=Max("serial"))["last"] or 0) + 1,
        kind_code=kind,
        file=stored,
        is_certified=is_certified and Input(kind).is_metered,
        is_whole_market=is_whole_market and is_list,
        allows_leaps=allows_leaps,
        first_date=first_date if is_list else None,
        last_date=last_date if is_list else None,
        language=translation.get_language() or "uk",
        created_by=actor,
        created_at=now,
    )
    record(events.SENT, subject=upload, actor=actor, now=now, details={"kind": kind, "sha256": stored.sha256})
    take_uploads.order(now=now)
    return upload
