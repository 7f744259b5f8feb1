"""ASiC-S and ASiC-E: a ZIP of documents, with CAdES or XAdES signatures under META-INF."""

import re
import zlib
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from core.rules.i18n import _
from core.rules.refusals import BadInput, TooLarge
from core.rules.signatures.findings import Finding
from core.rules.signatures.forms import markup
from core.rules.signatures.forms.cades import read_cades
from core.rules.signatures.forms.envelope import MOST_PARTS, Claim, Envelope, held, require_few, too_complex
from core.rules.signatures.forms.xades import read_xades
from core.rules.signatures.hashes import Content

MOST_UNPACKED_MB = 30
_SIGNATURE = re.compile(r"META-INF/[^/]*(signature[^/]*\.p7s|signatures[^/]*\.xml)", re.IGNORECASE)
_MANIFEST = re.compile(r"META-INF/ASiCManifest[^/]*\.xml")


class _Files(dict[str, Content]):
    def __missing__(self, name: str) -> Content:
        message = _("The container lacks “%s”, which its signature names.")
        raise BadInput("file_missing", message % _shown(name))


def read_asic(content: bytes, document: Content | None) -> Envelope:
    files = _Files({name: held(data, document) for name, data in unpack(content).items()})
    documents = {
        name: file for name, file in files.items() if name != "mimetype" and not name.startswith("META-INF/")
    }
    names = [name for name in files if _SIGNATURE.fullmatch(name)]
    if not names:
        message = _("The archive is not an ASiC container: it has no signature under META-INF.")
        raise BadInput("unreadable_signature", message)
    manifests = {name: markup.read_xml(files[name].data) for name in files if _MANIFEST.fullmatch(name)}
    is_extended = manifests or len(documents) > 1 or b"asic-e" in files.get("mimetype", Content(b"")).data
    kind = "XAdES" if names[0].lower().endswith(".xml") else "CAdES"
    envelope = Envelope(f"ASiC-{'E' if is_extended else 'S'}, {kind}")
    for name in names:
        if name.lower().endswith(".xml"):
            envelope.take(read_xades(files[name].data, document, find=files.__getitem__))
        elif manifests:
            envelope.take(_over_manifest(name, files, manifests))
        else:
            [only_document] = documents.values()
            envelope.take(_over(name, files, only_document))
    covered = [file for signed in envelope.signatures for file in signed.covers]
    if unsigned := [name for name, file in documents.items() if file not in covered]:
        for signed in envelope.signatures:
            signed.problems.append(Finding("unsigned_file", {"name": _shown(unsigned[0])}))
    return envelope


def _over(name: str, files: _Files, content: Content) -> Envelope:
    envelope = read_cades(files[name].data, content)
    for signed in envelope.signatures:
        if signed.covers != [content]:
            raise ValueError("the signature envelops something else")
        signed.claims = [claim._replace(fault="wrong_digest") for claim in signed.claims]
    return envelope


def _over_manifest(name: str, files: _Files, manifests: dict[str, markup.Element]) -> Envelope:
    [own] = [
        path
        for path, manifest in manifests.items()
        if markup.file_named(markup.only(manifest, "{*}SigReference").get("URI", "")) == name
    ]
    listed = manifests[own].findall("{*}DataObjectReference")
    require_few(listed)
    claims = [
        Claim(files[markup.file_named(each.get("URI", ""))], *markup.digest_in(each)) for each in listed
    ]
    envelope = _over(name, files, files[own])
    for signed in envelope.signatures:
        signed.claims += claims
        signed.covers = [claim.content for claim in claims]
    return envelope


def unpack(content: bytes) -> dict[str, bytes]:
    if content.count(b"PK\x01\x02") > 10 * MOST_PARTS:
        raise too_complex()
    try:
        with ZipFile(BytesIO(content)) as archive:
            entries = [entry for entry in archive.infolist() if not entry.filename.endswith("/")]
            require_few(entries)
            if sum(entry.file_size for entry in entries) > MOST_UNPACKED_MB * 2**20:
                message = _("The archive unpacks to more than %s MB.")
                raise TooLarge("archive_too_large", message % MOST_UNPACKED_MB)
            files = {}
            for entry in entries:
                name = _name(entry.filename, is_marked=bool(entry.flag_bits & 0x800))
                if name in files:
                    raise BadInput("archive_second_copy", _("The archive holds “%s” twice.") % _shown(name))
                if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                    raise ValueError("packed in a way that ASiC doesn't allow")
                with archive.open(entry) as file:
                    # With a size, no more is inflated than the entry declares.
                    files[name] = file.read(entry.file_size)
            return files
    except (BadZipFile, zlib.error, EOFError, RuntimeError, OverflowError) as error:
        raise ValueError("a damaged or locked archive") from error


def _name(name: str, *, is_marked: bool) -> str:
    """ASiC's names are UTF-8, whether or not the archive says so."""
    return name if is_marked else name.encode("cp437").decode("utf-8", "replace")


def _shown(name: str) -> str:
    return "".join(filter(str.isprintable, name[:100]))
