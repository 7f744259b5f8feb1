"""Tells a signature's form by its content, never by its name."""

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.rules.signatures import der
from core.rules.signatures.forms.asic import read_asic
from core.rules.signatures.forms.cades import read_cades
from core.rules.signatures.forms.envelope import Envelope, detached
from core.rules.signatures.forms.xades import read_xades
from core.rules.signatures.hashes import Content


def read_envelope(content: bytes, document: Content | None) -> Envelope:
    start = content[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    try:
        if content.startswith(b"PK"):
            form = "ASiC"
            return read_asic(content, document)
        if content.startswith(b"%PDF-"):
            from core.rules.signatures.forms.pades import read_pades  # pypdf is slow to load

            form = "PDF"
            return read_pades(content, document)
        if start.startswith(b"<"):
            form = "XAdES"
            return read_xades(content, document, find=lambda _name: detached(document), fault="other_file")
        form, envelope = "CAdES", Envelope("")
        for block in _cms_blocks(content):
            envelope.take(read := read_cades(block, document))
            envelope.form = read.form
        return envelope
    except der.MALFORMED as error:
        message = _("The %s file is damaged or incomplete, so its signature can't be read.")
        raise BadInput("unreadable_signature", message % form) from error


def _cms_blocks(content: bytes) -> list[bytes]:
    try:
        blocks = der.der_blocks(content)
    except ValueError:
        blocks = [b""]
    if not all(block[:1] == b"\x30" and block[1:2] >= b"\x80" for block in blocks):
        message = _("The file is not a signature in any known form: CAdES, XAdES, PAdES or ASiC.")
        raise BadInput("unreadable_signature", message)
    return blocks
