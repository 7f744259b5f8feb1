"""Signing many acts at once, for either party. Each act has its own transaction, since a check is slow."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from io import BytesIO
from uuid import UUID
from zipfile import ZipFile

from django.core.files import File
from django.core.files.base import ContentFile
from django.http import FileResponse, Http404
from django.utils.translation import gettext as _

from billing.acts.models import Act
from billing.acts.selectors import acts_for
from billing.desk.outcome import MOST_AT_ONCE, Item, Outcome
from billing.rules.signature_files import NamedFile, named_among, opened, signed_among
from billing.signatures.services import Proof
from billing.signing.services import sign_act, submit_act
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.files.views import download
from core.rules.refusals import BadInput, Refusal, TooLarge
from core.signatures.checks import rehearse
from core.signatures.digests import content_of, keep_digests
from core.signatures.kinds import SIGNATURE
from core.tables.limits import MB

MOST_FILES, MOST_MB = 3 * MOST_AT_ONCE, 100


def require_signer(actor: User) -> None:
    require(actor, Permission.SETTLE if actor.is_operator else Permission.ACCOUNT)


def download_acts(user: User, act_ids: list[UUID]) -> FileResponse:
    outcome, file = Outcome(), BytesIO()
    acts = outcome.find(acts_for(user), act_ids)
    if outcome.refused:
        raise Http404
    with ZipFile(file, "w") as archive:
        for act in acts:
            archive.writestr(act.issued.pdf.name, act.issued.pdf.read())
    return download(file.getvalue(), "acts.zip")


def sign_on_paper(*, act_ids: list[UUID], proof: Proof, actor: User, now: datetime) -> Outcome:
    require_signer(actor)
    outcome = Outcome()
    for act in outcome.find(acts_for(actor), act_ids):
        _sign(outcome, act, proof, actor=actor, now=now)
    return outcome


def sign_with_files(*, act_ids: list[UUID], uploads: Sequence[File], actor: User, now: datetime) -> Outcome:
    require_signer(actor)
    outcome = Outcome()
    acts = outcome.find(acts_for(actor), act_ids)
    matched = _match(outcome, list(_files_in(outcome, uploads)), acts)
    for act in acts:
        if file := matched.get(act):
            signature = ContentFile(file.content, name=file.name)
            rehearse(signature)
            _sign(outcome, act, Proof(signature=signature), actor=actor, now=now)
        else:
            outcome.refuse(_item(act), BadInput("no_signature", _("None of the files signs this act.")))
    return outcome


def _item(act: Act) -> Item:
    return Item(act.pk, str(act), act.get_absolute_url())


def _sign(outcome: Outcome, act: Act, proof: Proof, *, actor: User, now: datetime) -> None:
    with outcome.attempt(_item(act)):
        (sign_act if actor.is_operator else submit_act)(act=act, proof=proof, actor=actor, now=now)


def _files_in(outcome: Outcome, uploads: Sequence[File]) -> Iterator[NamedFile]:
    count = size = 0
    for upload in uploads:
        try:
            files = opened(NamedFile(upload.name or "", SIGNATURE.read(upload)))
        except Refusal as refusal:
            outcome.refuse(Item(None, upload.name or ""), refusal)
            continue
        count, size = count + len(files), size + sum(len(file.content) for file in files)
        if count > MOST_FILES or size > MOST_MB * MB:
            message = _("Send at most %(count)s files and %(size)s MB at a time.")
            raise TooLarge("too_many_files", message % {"count": MOST_FILES, "size": MOST_MB})
        yield from files


def _match(outcome: Outcome, files: list[NamedFile], acts: list[Act]) -> dict[Act, NamedFile]:
    """A name counts only where the content points to no act, so that the check can say what is wrong."""
    documents = {act: content_of(act.issued.pdf) for act in acts}
    names, originals = {act: act.issued.pdf.name for act in acts}, {each.data for each in documents.values()}
    found, matched = [], dict[Act, NamedFile]()
    for file in (each for each in files if each.content not in originals):
        try:
            found.append((signed_among(file.content, documents), file))
        except Refusal as refusal:
            outcome.refuse(Item(None, file.name), refusal)
    for signed, file in sorted(found, key=lambda pair: pair[0] is None):
        act = signed or named_among(file.name, names)
        if act and act not in matched:
            matched[act] = file
        elif signed:
            message = _("“%s” signs the same act, and was taken in its place.") % matched[signed].name
            outcome.refuse(Item(None, file.name), BadInput("second_signature", message))
        else:
            outcome.refuse(
                Item(None, file.name), BadInput("other_file", _("It signs none of the chosen acts."))
            )
    for act, content in documents.items():
        keep_digests(act.issued.pdf, content)
    return matched
