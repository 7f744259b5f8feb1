"""Which of many documents each of many signature files is for. Whether it is valid is judged later."""

from collections.abc import Iterable, Mapping
from pathlib import PurePosixPath
from typing import NamedTuple, TypeVar

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.rules.signatures.forms.asic import unpack
from core.rules.signatures.forms.envelope import Signed
from core.rules.signatures.forms.reader import read_envelope
from core.rules.signatures.hashes import Content

K = TypeVar("K")
_LITTER = {".ds_store", "thumbs.db", "desktop.ini"}


class NamedFile(NamedTuple):
    name: str
    content: bytes


def opened(file: NamedFile) -> list[NamedFile]:
    """The files in a plain ZIP. An ASiC container is one signature, as is any other file."""
    if not file.content.startswith(b"PK"):
        return [file]
    try:
        inside = {PurePosixPath(name.replace("\\", "/")): data for name, data in unpack(file.content).items()}
    except ValueError as error:
        raise BadInput("unreadable_archive", _("The archive is damaged, or has a password.")) from error
    if any(path.parts[:1] == ("META-INF",) for path in inside):
        return [file]
    return [
        NamedFile(path.name, data)
        for path, data in inside.items()
        if "__MACOSX" not in path.parts and path.name.lower() not in _LITTER
    ]


def signed_among(signature: bytes, documents: Mapping[K, Content]) -> K | None:
    """By the document that the file holds, or by the digest that it vouches for."""
    if signature.startswith(b"%PDF-"):
        return next((key for key, each in documents.items() if signature.startswith(each.data)), None)
    absent = Content(b"")
    signers = read_envelope(signature, absent).signatures
    held = _held(signers, absent)
    claims = [claim for signed in signers for claim in signed.claims if claim.content is absent]
    for key, document in documents.items():
        if document.data in held or any(document.has_digest(each.hash, each.digest) for each in claims):
            return key
    return None


def require_one_document(signature: bytes) -> None:
    """The file is kept with its act, where the company would read any other act in it."""
    if not signature.startswith(b"%PDF-"):
        absent = Content(b"")
        _held(read_envelope(signature, absent).signatures, absent)


def _held(signers: Iterable[Signed], absent: Content) -> set[bytes]:
    held = {each.data for signed in signers for each in signed.covers if each is not absent}
    if len(held) > 1:
        raise BadInput("several_documents", _("The file holds several documents. Sign each act by itself."))
    return held


def named_among(name: str, documents: Mapping[K, str]) -> K | None:
    """As signing tools name their files: `act.pdf.p7s` or `act.p7s` for `act.pdf`."""
    stems = {key: PurePosixPath(each).stem for key, each in documents.items()}
    return next((key for key, stem in stems.items() if name.startswith(f"{stem}.")), None)
