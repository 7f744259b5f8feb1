"""PAdES: signatures inside a PDF, each over the file as it then was."""

import re
from io import BytesIO
from itertools import pairwise
from typing import Any

from pypdf import PdfReader

from core.rules.i18n import _
from core.rules.refusals import BadInput, Refusal
from core.rules.signatures.certificates import Certificate
from core.rules.signatures.findings import Finding
from core.rules.signatures.forms.cades import read_cades
from core.rules.signatures.forms.envelope import MOST_SIGNERS, Envelope, Stamp, require_few, too_complex
from core.rules.signatures.forms.pdf_revisions import adds_only_signatures, entry, form_fields, is_visible
from core.rules.signatures.hashes import Content

_LAST_TABLE = re.compile(rb"startxref\s+(\d{1,12})\s+%%EOF\s*\Z")
_MOST_EVIDENCE_BYTES = 30 * 2**20


def read_pades(content: bytes, document: Content | None) -> Envelope:
    try:
        return _read(content, document)
    except Refusal:
        raise
    except Exception as error:  # pypdf reads lazily, and a damaged file raises errors of every kind
        raise ValueError("a damaged PDF") from error


def _read(content: bytes, document: Content | None) -> Envelope:
    reader, envelope = PdfReader(BytesIO(content), strict=True), Envelope("PAdES")
    fields = [each for each in form_fields(reader) if entry(each, "/FT") == "/Sig" and "/V" in each]
    require_few(fields, 2 * MOST_SIGNERS)
    ends = []
    for field in sorted(fields, key=lambda field: field["/V"]["/ByteRange"][2]):
        covered, value, end = _split(content, field["/V"]["/ByteRange"])
        ends.append(end)
        if entry(field["/V"], "/SubFilter") == "/ETSI.RFC3161":
            for signed in envelope.signatures:
                signed.stamps.append(Stamp(value, covered, is_on_signature=True))
        else:
            envelope.take(_signature(value, covered, field))
    if not envelope.signatures:
        if not _LAST_TABLE.search(content[-100:]):
            raise ValueError("cut short")
        message = _(
            "The PDF holds no signature. If your tool saved the signature as another file, give that one."
        )
        raise BadInput("unreadable_signature", message)
    envelope.take(evidence := _evidence(entry(reader.root_object, "/DSS", {})))

    # The signed file itself may be given as the document.
    original = document if document and content.startswith(document.data) else None
    if original and original.data != content:
        ends.append(len(original.data))
    is_intact = _only_signatures_follow(content, sorted(set(ends)))
    for signed in envelope.signatures:
        signed.covers += [original] if original else []
        signed.problems += [] if is_intact else [Finding("pdf_changed")]
        signed.level = "X-Long" if evidence.answers or evidence.lists else signed.level
    return envelope


def _split(content: bytes, ranges: Any) -> tuple[Content, bytes, int]:
    """A signature covers its whole revision but for its own value."""
    start, before, after, length = map(int, ranges)
    gap = content[before:after]
    if start or not 0 < before < after < after + length <= len(content) or gap[:1] + gap[-1:] != b"<>":
        raise ValueError("the signed ranges leave something out")
    covered = Content(content[:before] + content[after : after + length])
    return covered, bytes.fromhex(gap[1:-1].decode("ascii")), after + length


def _signature(value: bytes, covered: Content, field: Any) -> Envelope:
    envelope = read_cades(value, covered)
    for signed in envelope.signatures:
        if signed.covers != [covered]:
            raise ValueError("the signature envelops something else")
        signed.claims = [claim._replace(fault="wrong_digest") for claim in signed.claims]
        if any(is_visible(widget.get_object()) for widget in entry(field, "/Kids", [field])):
            signed.notes.append(Finding("visible_mark"))
    return envelope


def _evidence(store: Any) -> Envelope:
    found: dict[str, list[bytes]] = {"/Certs": [], "/OCSPs": [], "/CRLs": []}
    room = _MOST_EVIDENCE_BYTES
    for kind, blocks in found.items():
        require_few(streams := entry(store, kind, []))
        for stream in streams:
            blocks.append(stream.get_object().get_data())
            if (room := room - len(blocks[-1])) < 0:
                raise too_complex()
    return Envelope("", [], [Certificate(each) for each in found["/Certs"]], found["/OCSPs"], found["/CRLs"])


def _only_signatures_follow(content: bytes, ends: list[int]) -> bool:
    """`ends` are where the revisions that matter end: the document's, and each signature's."""
    if content[ends[-1] :].strip():
        table = _LAST_TABLE.search(content[-100:])
        if not table or int(table[1]) < ends[-1]:
            return False
        ends = [*ends, len(content)]
    revisions = (PdfReader(BytesIO(content[:end]), strict=True) for end in ends)
    return all(adds_only_signatures(old, new) for old, new in pairwise(revisions))
