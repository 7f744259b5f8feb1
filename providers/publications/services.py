from datetime import datetime

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import members_with
from core.audit.services import record
from core.db.locks import lock, locked
from core.files.kinds import DOCUMENT
from core.files.services import store_upload
from core.rules import formats
from core.rules.refusals import OutOfOrder, required_text
from providers.publications import events
from providers.publications.models import Publication, PublicationKind
from providers.register.selectors import providers_under_contract


@transaction.atomic
def publish_document(*, actor: User, kind: str, title: str, file: File, now: datetime) -> Publication:
    """A new contract or form takes the place of the one in force."""
    require(actor, Permission.KEEP_REGISTER)
    title = required_text(title, field="title", message=_("Give the document a title."))
    stored = store_upload(file, kind=DOCUMENT, actor=actor, now=now, company_id=None, is_public=True)
    lock("publications")
    if kind != PublicationKind.OTHER:
        Publication.in_force().filter(kind=kind).update(withdrawn_at=now)
    publication = Publication.objects.create(kind=kind, title=title, file=stored, published_at=now)
    parties = providers_under_contract().values_list("pk", flat=True)
    readers = members_with(Permission.MANAGE_COMPANY, company_ids=parties)
    record(events.PUBLISHED, subject=publication, actor=actor, now=now, notify=readers)
    return publication


@transaction.atomic
def withdraw_document(*, publication: Publication, actor: User, now: datetime) -> None:
    require(actor, Permission.KEEP_REGISTER)
    locked(publication)
    if publication.withdrawn_at:
        message = _("The document has been out of force since %s.") % formats.moment(publication.withdrawn_at)
        raise OutOfOrder("already_withdrawn", message, clause="2.1")
    publication.withdrawn_at = now
    publication.save()
    record(events.WITHDRAWN, subject=publication, actor=actor, now=now)
