"""Real certificates and CMS signatures, as a party's own signing tool would make them."""

import zlib
from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import cache

from asn1crypto import core
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, pkcs7
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from stdnum.ua import rntrc

from config.demo.keys import make_authority, make_signer
from config.demo.signer import Authority, sign
from core.accounts.models import User
from core.accounts.roles import STAFF_ROLES, Role
from core.rules.signatures.certificates import Certificate
from core.rules.signatures.hashes import Content
from core.rules.signatures.holders import holder_of
from providers.signers.selectors import signers_of
from providers.signers.services import register_signer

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
        """By the same holder, with a DSTU 4145 key from an authority that nobody has been told to trust."""
        return sign(Content(document), national_key(self, stranger()), detached=detached)

    @property
    def holder(self):
        return holder_of(Certificate(self.der))


@cache
def stranger():
    return make_authority("An unknown national authority")


@cache
def national_authority():
    return Authority("National authority")


def national_key(key, issuer=None):
    """A DSTU 4145 key for the holder of this one."""
    holder = key.holder
    issuer = issuer or national_authority().key
    return make_signer(holder.name, issuer=issuer, edrpou=holder.edrpou, rnokpp=holder.rnokpp)


def rnokpp_of(name):
    digits = f"{zlib.crc32(name.encode()) % 10**9:09}"
    return digits + rntrc.calc_check_digit(digits)


def register(name, provider=None, **changes):
    """Makes the holder of the keys of this name a signer of the provider, or of the operator."""
    rnokpp, provider_id = rnokpp_of(name), provider and provider.pk
    if not changes and (known := signers_of(provider_id).filter(rnokpp=rnokpp).first()):
        return known
    # A member of staff stands in for the operator's administrator, whom most tests don't have.
    actor = provider.admin if provider else User.objects.filter(role__in=STAFF_ROLES).first()
    actor.role = actor.role if provider else Role.ADMINISTRATOR
    facts = {"position": "Director", "basis": "The charter", "first_date": date(2020, 1, 1)} | changes
    proof = SimpleUploadedFile("charter.pdf", b"%PDF-1.7 the charter")
    return register_signer(
        provider_id=provider_id,
        name=name,
        rnokpp=rnokpp,
        proof=proof,
        actor=actor,
        now=timezone.now(),
        **facts,
    )


def make_key(
    name,
    *,
    issuer=None,
    edrpou=None,
    national=False,
    kind="ecdsa",
    until=FAR_OFF,
    signs=True,
    stamps=False,
    qualified=True,
    authority=False,
    extensions=(),
):
    """Without an issuer it is an authority. `national` puts the ЄДРПОУ where Ukrainian authorities do."""
    private = (
        rsa.generate_private_key(65537, 2048) if kind == "rsa" else ec.generate_private_key(ec.SECP256R1())
    )
    parts = [x509.NameAttribute(NameOID.COMMON_NAME, name)]
    if issuer and not authority:
        parts.append(x509.NameAttribute(NameOID.SERIAL_NUMBER, f"TINUA-{rnokpp_of(name)}"))
    if edrpou and not national:
        parts.append(x509.NameAttribute(NameOID.ORGANIZATION_IDENTIFIER, f"NTRUA-{edrpou}"))
    subject, is_authority = x509.Name(parts), authority or issuer is None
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
    if qualified:
        statements = core.Sequence(
            contents=core.Sequence(contents=core.ObjectIdentifier("0.4.0.1862.1.1").dump()).dump()
        )
        extensions = [
            *extensions,
            x509.UnrecognizedExtension(x509.ObjectIdentifier("1.3.6.1.5.5.7.1.3"), statements.dump()),
        ]
    for extension in extensions:
        builder = builder.add_extension(extension, critical=False)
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
