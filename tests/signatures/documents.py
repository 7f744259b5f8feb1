"""PAdES as pyHanko makes it, and XAdES and ASiC as their standards describe them."""

import base64
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from asn1crypto import keys, x509
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from lxml import etree
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import PdfSignatureMetadata, PdfSigner, SimpleSigner
from pyhanko.sign.fields import SigFieldSpec, SigSeedSubFilter
from pyhanko_certvalidator.registry import SimpleCertificateStore

from config.demo.signer import sign
from core.rules.signatures.hashes import KUPYNA, Content

DS, EXCLUSIVE = "http://www.w3.org/2000/09/xmldsig#", "http://www.w3.org/2001/10/xml-exc-c14n#"


def as_asn1(key):
    private = key.private.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
    return x509.Certificate.load(key.der), keys.PrivateKeyInfo.load(private)


def pades(pdf, key, *, field="First", box=None):
    facts = PdfSignatureMetadata(field_name=field, subfilter=SigSeedSubFilter.PADES)
    signer = SimpleSigner(*as_asn1(key), SimpleCertificateStore())
    signing = PdfSigner(facts, signer, new_field_spec=SigFieldSpec(field, box=box))
    # pyHanko starts an event loop, and Playwright may have left one running in this thread.
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(signing.sign_pdf, IncrementalPdfFileWriter(BytesIO(pdf))).result().getvalue()


def with_dstu(signed_pdf, key):
    """The same PAdES, with this key's signature in place of the one that it has."""
    start = signed_pdf.rindex(b"/Contents <") + len(b"/Contents ")
    end = signed_pdf.index(b">", start) + 1
    value = sign(Content(signed_pdf[:start] + signed_pdf[end:]), key).hex().encode()
    return signed_pdf[:start] + b"<" + value.ljust(end - start - 2, b"0") + b">" + signed_pdf[end:]


def revised(pdf, change):
    change(writer := IncrementalPdfFileWriter(BytesIO(pdf)))
    writer.write(file := BytesIO())
    return file.getvalue()


def zipped(files):
    with ZipFile(packed := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, content in files.items() if isinstance(files, dict) else files:
            archive.writestr(name, content)
    return packed.getvalue()


def _b64(content):
    return base64.b64encode(content).decode()


def _digest(content):
    method = '<DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#dstu7564-256"/>'
    return f"{method}<DigestValue>{_b64(Content(content).digest(KUPYNA))}</DigestValue>"


def _canonical(text):
    return etree.tostring(etree.fromstring(text), method="c14n", exclusive=True)


def xades(key, content, *, uri, transform=None, enclosed=False):
    """With DSTU 4145 and Kupyna."""
    properties = (
        f'<x:SignedProperties xmlns:x="http://uri.etsi.org/01903/v1.3.2#" xmlns="{DS}" Id="facts">'
        f"<x:CertDigest>{_digest(key.der)}</x:CertDigest></x:SignedProperties>"
    )
    steps = "".join(f'<Transform Algorithm="{each}"/>' for each in transform or ())
    info = (
        f'<SignedInfo xmlns="{DS}"><CanonicalizationMethod Algorithm="{EXCLUSIVE}"/>'
        '<SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#dstu4145-dstu7564-256"/>'
        f'<Reference URI="{uri}"><Transforms>{steps}</Transforms>{_digest(content)}</Reference>'
        f'<Reference URI="#facts"><Transforms><Transform Algorithm="{EXCLUSIVE}"/></Transforms>'
        f"{_digest(_canonical(properties))}</Reference></SignedInfo>"
    )
    inside = f'<Object Id="act">{_b64(content)}</Object>' if enclosed else ""
    return (
        f'<Signature xmlns="{DS}">{info}<SignatureValue>{_b64(key.secret.value(_canonical(info), KUPYNA))}</SignatureValue>'
        f"<KeyInfo><X509Data><X509Certificate>{_b64(key.der)}</X509Certificate></X509Data></KeyInfo>"
        f"<Object>{properties}</Object>{inside}</Signature>"
    ).encode()
