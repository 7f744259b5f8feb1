"""Each form must be on this very document, and a hostile file gets a message that names the cause."""

import base64
import struct
from datetime import UTC, datetime
from io import BytesIO

import pytest
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko.pdf_utils import generic
from pypdf import PdfWriter

from config.demo.keys import make_signer
from config.demo.signer import sign
from core.rules.refusals import Refusal
from core.rules.signatures import der
from core.rules.signatures.certificates import Certificate
from core.rules.signatures.check import check
from core.rules.signatures.hashes import Content
from core.rules.signatures.trust import Trust
from tests.settlement.signing import make_key, stranger
from tests.signatures.documents import DS, EXCLUSIVE, pades, revised, with_dstu, xades, zipped
from tests.signatures.real import problems

NOW = datetime(2027, 1, 22, tzinfo=UTC)
CA = make_key("Authority")
HEAD, CHAIR = (make_key(name, issuer=CA) for name in ("Head", "Chair"))
NATIONAL = make_signer("Head", issuer=stranger())
TRUST = Trust([Certificate(CA.der), stranger().certificate])


def blank_pdf():
    writer = PdfWriter()
    writer.add_blank_page(595, 842)
    writer.add_attachment("statement.json", b'{"gross": "183828.96"}')
    writer.write(file := BytesIO())
    return file.getvalue()


ACT = blank_pdf()
XADES, PADES, CADES = xades(NATIONAL, ACT, uri="act.pdf"), pades(ACT, HEAD), HEAD.sign(ACT)
ASIC = {"mimetype": "application/vnd.etsi.asic-e+zip", "act.pdf": ACT, "META-INF/signatures0.xml": XADES}


def checked(signature, document=ACT, **options):
    return check(signature, document=document and Content(document), trust=TRUST, at=NOW, **options)


def streamed(content):
    """BER, as a tool writes it that doesn't know the lengths beforehand."""

    def write(node, depth):
        if node.tag == der.OCTET_STRING:
            pieces = (
                der.write(der.OCTET_STRING, node.content[at : at + 100])
                for at in range(0, len(node.content), 100)
            )
            return b"\x24\x80" + b"".join(pieces) + b"\0\0"
        is_on_the_way = depth < 3 or ACT in node.raw
        return (
            bytes([node.tag, 0x80]) + b"".join(write(each, depth + 1) for each in node) + b"\0\0"
            if node.tag & 0x20 and is_on_the_way
            else node.raw
        )

    return write(der.load(content), 0)


FORMS = {
    "CAdES, detached": CADES,
    "CAdES, enveloping in BER": streamed(HEAD.sign(ACT, detached=False)),
    "CAdES, PEM from Windows": b"\xef\xbb\xbf" + HEAD.sign(ACT, encoding=Encoding.PEM).replace(b"\n", b"\r\n"),
    "CAdES, base64 in UTF-16": base64.encodebytes(CADES).decode().encode("utf-16"),
    "XAdES, detached": XADES,
    "XAdES, enveloping": xades(NATIONAL, ACT, uri="#act", transform=[f"{DS}base64"], enclosed=True),
    "ASiC-E, XAdES": zipped(ASIC),
    "ASiC-E, a Ukrainian name": zipped({"акт 1.pdf": ACT, "META-INF/signatures.xml": xades(NATIONAL, ACT, uri="%D0%B0%D0%BA%D1%82%201.pdf"), "mimetype": ASIC["mimetype"]}),
    "ASiC-S, DSTU 4145": zipped({"act.pdf": ACT, "META-INF/signature.p7s": sign(Content(ACT), NATIONAL)}),
    "PAdES": PADES,
    "PAdES, DSTU 4145": with_dstu(PADES, NATIONAL),
}  # fmt: skip


@pytest.mark.parametrize("form", FORMS)
def test_a_form_is_told_by_content_and_holds_for_its_own_document_only(form):
    report = checked(FORMS[form])
    assert (report.form.partition(",")[0], problems(report)) == (form.partition(",")[0], [])
    assert problems(checked(FORMS[form], ACT.replace(b"183828", b"983828"))) == ["other_file"]


def test_xades_may_stand_inside_its_document():
    document = b"<?style?>\n<act><sum>1</sum> </act>"
    signature = xades(NATIONAL, document, uri="", transform=[f"{DS}enveloped-signature", EXCLUSIVE])
    signed = document.replace(b" ", signature + b" ")
    assert (problems(checked(signed, document)), problems(checked(signed, None))) == ([], [])
    for changed in (signed.replace(b">1<", b">9<"), signed.replace(b"<?style", b"<?other")):
        assert problems(checked(changed, None)) == ["wrong_digest"]


def test_a_container_holds_the_document_only_if_it_is_signed_there():
    other = {"other.pdf": b"other", "META-INF/signatures0.xml": xades(NATIONAL, b"other", uri="other.pdf")}
    assert problems(checked(zipped(ASIC | other))) == ["other_file", "unsigned_file"]
    assert problems(checked(zipped(ASIC | {"annex.pdf": b"unsigned"}))) == ["unsigned_file"]


def test_both_parties_sign_one_pdf_and_a_visible_mark_is_noted():
    report = checked(pades(PADES, CHAIR, field="Second", box=(50, 50, 250, 100)))
    found = [(each.holder.name, [note.code for note in each.notes]) for each in report.signers]
    assert (problems(report), found) == ([], [("Head", []), ("Chair", ["visible_mark"])])


def _page(writer):
    page = writer.root["/Pages"]["/Kids"][0].get_object()
    writer.update_container(page)
    return page


def _write_on_page(writer):
    _page(writer)[generic.pdf_name("/Contents")] = writer.add_object(
        generic.StreamObject(stream_data=b"0 0 99 99 re f")
    )


def _annotate(**entries):
    def change(writer):
        note = {f"/{key}": generic.pdf_name(value) for key, value in entries.items()}
        note["/Rect"] = generic.ArrayObject(map(generic.NumberObject, (0, 0, 500, 500)))
        note = generic.DictionaryObject({generic.pdf_name(key): value for key, value in note.items()})
        page = _page(writer)
        page[generic.pdf_name("/Annots")] = generic.ArrayObject(
            [*page.get("/Annots", ()), writer.add_object(note)]
        )

    return change


def _replace_statement(writer):
    reference = writer.root["/Names"]["/EmbeddedFiles"]["/Names"][1]["/EF"].raw_get("/F").reference
    writer.objects[reference.generation, reference.idnum] = generic.StreamObject(
        stream_data=b'{"gross": "1.00"}'
    )


def _add_action(writer):
    writer.root[generic.pdf_name("/OpenAction")] = generic.DictionaryObject()
    writer.update_root()


CHANGES = {
    "the page's content": _write_on_page,
    "a note over the page": _annotate(Subtype="/FreeText"),
    "an unsigned signature field over the page": _annotate(Subtype="/Widget", FT="/Sig"),
    "the embedded statement": _replace_statement,
    "an action": _add_action,
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_pdf_may_gain_only_signatures_before_or_after_it_is_signed(change):
    assert problems(checked(pades(revised(ACT, CHANGES[change]), HEAD))) == ["pdf_changed"]
    assert problems(checked(revised(PADES, CHANGES[change]))) == ["pdf_changed"]
    assert problems(checked(revised(PADES, CHANGES[change]), None)) == ["pdf_changed"]


def test_nothing_may_trail_a_signed_pdf():
    assert problems(checked(PADES + b"\n9 0 obj (more) endobj\n" + PADES[PADES.rindex(b"startxref") :])) == [
        "pdf_changed"
    ]


def with_declared_size(archive, size):
    place = archive.rindex(b"PK\x01\x02") + 24
    return archive[:place] + struct.pack("<I", size) + archive[place + 4 :]


def copy_of(tag, xml=XADES):
    return xml[xml.index(b"<" + tag) : xml.index(b"</" + tag + b">") + len(tag) + 3]


LAUGHS = b'<!DOCTYPE a [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;&a;">]>' + XADES.replace(
    b"<Object>", b"<Object>&b;"
)
HOSTILE = {
    "text": (lambda: b"Dear colleagues", "not a signature in any known form"),
    "a picture": (lambda: b"\x89PNG\r\n\x1a\n" + bytes(99), "not a signature in any known form"),
    "the document itself": (lambda: ACT, "PDF holds no signature"),
    "half a CAdES": (lambda: CADES[:500], "CAdES file is damaged"),
    "half an XAdES": (lambda: XADES[:500], "XAdES file is damaged"),
    "half a PDF": (lambda: PADES[:-300], "PDF file is damaged"),
    "half an archive": (lambda: zipped(ASIC)[:500], "ASiC file is damaged"),
    "endless nesting": (lambda: b"\x30\x80" * 100_000, "CAdES file is damaged"),
    "endless pieces": (lambda: b"\x30\x80" + b"\x04\x00" * 1_000_000, "CAdES file is damaged"),
    "eleven signers": (lambda: HEAD.sign(ACT, also=[CHAIR] * 10), "too many signatures"),
    "a plain archive": (lambda: zipped({"act.pdf": ACT, "act.pdf.p7s": CADES}), "not an ASiC container"),
    "a bomb": (lambda: zipped(ASIC | {"zeros": bytes(31 * 2**20)}), "unpacks to more than 30 MB"),
    "a bomb that lies": (lambda: with_declared_size(zipped(ASIC | {"zeros": bytes(2**22)}), 10), "ASiC file is damaged"),
    "a thousand files": (lambda: zipped({str(number): "" for number in range(1001)}), "too many"),
    "a name twice": (lambda: zipped([*ASIC.items(), ("act.pdf", b"other")]), "holds “act.pdf” twice"),
    "a missing file": (lambda: zipped({"META-INF/signatures.xml": XADES}), "lacks “act.pdf”"),
    "entities": (lambda: LAUGHS, "DTD or entities"),
    "entities in UTF-16": (lambda: LAUGHS.decode().encode("utf-16"), "DTD or entities"),
    "entities in a manifest": (lambda: zipped(ASIC | {"META-INF/ASiCManifest.xml": LAUGHS}), "DTD or entities"),
    "an outside entity": (lambda: b'<!DOCTYPE a [<!ENTITY a SYSTEM "missing.txt">]><a>&a;</a>', "DTD or entities"),
    "a web address": (lambda: XADES.replace(b"act.pdf", b"http://act.invalid/act.pdf"), "outside itself"),
    "a path upwards": (lambda: XADES.replace(b"act.pdf", b"%2E%2E/act.pdf"), "outside itself"),
    "a stylesheet": (lambda: xades(NATIONAL, ACT, uri="act.pdf", transform=["urn:xslt"]), "isn't supported (urn:xslt)"),
    "a second copy": (lambda: XADES.replace(b"<Object>", b"<Object>" + copy_of(b"x:SignedProperties")), "second copy"),
    "a copy under another Id": (lambda: XADES.replace(b"<Object>", b"<Object>" + copy_of(b"x:SignedProperties").replace(b"facts", b"other")), "second copy"),
    "a second SignedInfo": (lambda: XADES.replace(b"<Object>", b"<Object>" + copy_of(b"SignedInfo")), "second copy"),
    "XML of another kind": (lambda: b"<act/>", "holds no signature"),
}  # fmt: skip


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize("case", HOSTILE)
def test_bad_input_gets_a_message_that_names_the_cause(case):
    make, cause = HOSTILE[case]
    with pytest.raises(Refusal) as caught:
        checked(make())
    assert cause in caught.value.message


def test_a_national_hash_of_too_much_is_refused_before_it_is_computed():
    large = zipped({"act.pdf": bytes(2**21), "META-INF/signature.p7s": sign(Content(ACT), NATIONAL)})
    with pytest.raises(Refusal, match="more than 1 MB under a national hash"):
        checked(large, None, most_hashed_mb=1)
