"""Real certificates and CMS signatures, as a party's own signing tool would make them."""

from dataclasses import dataclass
from datetime import UTC, datetime

from asn1crypto import cms, core
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, pkcs7
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

DSTU_4145 = "1.2.804.2.1.1.1.1.3.1.1"
GOST_34311 = "1.2.804.2.1.1.1.1.2.1"
FAR_OFF = datetime(2099, 1, 1, tzinfo=UTC)


@dataclass
class Key:
    private: object
    certificate: x509.Certificate

    @property
    def der(self):
        return self.certificate.public_bytes(Encoding.DER)

    def sign(self, document, *, detached=True, also=(), encoding=Encoding.DER):
        builder = pkcs7.PKCS7SignatureBuilder().set_data(document)
        for key in (self, *also):
            builder = builder.add_signer(key.certificate, key.private, hashes.SHA256())
        options = [pkcs7.PKCS7Options.Binary, *([pkcs7.PKCS7Options.DetachedSignature] if detached else [])]
        return builder.sign(encoding, options)

    def sign_as_dstu(self, document, *, detached=True):
        """The shape of a DSTU 4145 signature: its identifiers, over numbers that nothing here can check."""
        signature = cms.ContentInfo.load(self.sign(document, detached=detached))
        signer = signature["content"]["signer_infos"][0]
        signer["signature_algorithm"] = {"algorithm": DSTU_4145}
        signer["digest_algorithm"] = {"algorithm": GOST_34311}
        return _with_dstu_key(signature.dump(force=True))


def _with_dstu_key(der):
    """Swap the key's algorithm and curve for the DSTU identifier, padded to the same length."""
    elliptic = (
        core.ObjectIdentifier("1.2.840.10045.2.1").dump()
        + core.ObjectIdentifier("1.2.840.10045.3.1.7").dump()
    )
    national = core.ObjectIdentifier(DSTU_4145).dump()
    assert elliptic in der
    return der.replace(elliptic, national + core.OctetString(bytes(len(elliptic) - len(national) - 2)).dump())


def dstu_authority():
    return _with_dstu_key(make_key("National authority").der)


def make_key(
    name, *, issuer=None, edrpou=None, national=False, kind="ecdsa", until=FAR_OFF, signs=True, stamps=False
):
    """Without an issuer it is an authority. `national` puts the ЄДРПОУ where Ukrainian authorities do."""
    private = (
        rsa.generate_private_key(65537, 2048) if kind == "rsa" else ec.generate_private_key(ec.SECP256R1())
    )
    parts = [x509.NameAttribute(NameOID.COMMON_NAME, name)]
    if edrpou and not national:
        parts.append(x509.NameAttribute(NameOID.ORGANIZATION_IDENTIFIER, f"NTRUA-{edrpou}"))
    subject, is_authority = x509.Name(parts), issuer is None
    signs = signs and not is_authority
    usage = x509.KeyUsage(signs, signs, False, False, not signs, is_authority, is_authority, False, False)
    builder = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(issuer.certificate.subject if issuer else subject)
        .public_key(private.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(datetime(2020, 1, 1, tzinfo=UTC))
        .not_valid_after(until)
        .add_extension(x509.BasicConstraints(ca=is_authority, path_length=None), critical=True)
        .add_extension(usage, critical=True)
    )
    if stamps:
        builder = builder.add_extension(
            x509.ExtendedKeyUsage([ExtendedKeyUsageOID.TIME_STAMPING]), critical=True
        )
    if national:
        code = core.ObjectIdentifier("1.2.804.2.1.1.1.11.1.4.2.1").dump()
        code += core.SetOf(contents=core.PrintableString(edrpou).dump()).dump()
        attributes = core.Sequence(contents=core.Sequence(contents=code).dump()).dump()
        extension = x509.UnrecognizedExtension(x509.ObjectIdentifier("2.5.29.9"), attributes)
        builder = builder.add_extension(extension, critical=False)
    return Key(private, builder.sign(issuer.private if issuer else private, hashes.SHA256()))
