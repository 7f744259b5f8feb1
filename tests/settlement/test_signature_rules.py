"""The functions that release 1.0.0 offered. The verifier's own tests are in tests/signatures."""

import asyncio
import base64
from datetime import UTC, datetime

import pytest
from asn1crypto import x509
from cryptography.hazmat.primitives.serialization import Encoding
from hypothesis import given, settings
from hypothesis import strategies as st
from pyhanko.sign import SimpleSigner
from pyhanko.sign.timestamps import DummyTimeStamper
from pyhanko_certvalidator.registry import SimpleCertificateStore

from core.rules.refusals import BadInput
from settlement.rules.certificates import holder_of, read_authorities
from settlement.rules.signatures import check_signature
from tests.settlement.signing import make_key, national_authority, stranger
from tests.signatures.documents import as_asn1

NOW = datetime(2027, 1, 22, tzinfo=UTC)
ACT = b"%PDF-1.7\r\nthe act\n"
OURS, THEIRS = "00000017", "00000023"
AUTHORITY = make_key("Trusted authority")
HEAD = make_key("Head of the company", issuer=AUTHORITY, edrpou=OURS, national=True)
SIGNATURE = HEAD.sign(ACT)


def check(signature, *, authorities=(AUTHORITY.der,)):
    return check_signature(signature, document=ACT, edrpou=OURS, authorities=authorities, now=NOW)


def refusal(signature, **options):
    with pytest.raises(BadInput) as caught:
        check(signature, **options)
    return caught.value.code


@pytest.mark.parametrize("detached", [True, False])
@pytest.mark.parametrize("kind", ["rsa", "ecdsa"])
def test_a_signature_from_a_trusted_authority_is_verified(kind, detached):
    key = make_key("Head", issuer=AUTHORITY, edrpou=OURS, kind=kind)
    [signer] = check(key.sign(ACT, detached=detached))
    assert (signer.verified, signer.algorithm, signer.holder.edrpou) == (True, kind.upper(), OURS)


def test_a_signature_may_be_pem_or_base64():
    assert check(HEAD.sign(ACT, encoding=Encoding.PEM))[0].verified
    assert check(base64.encodebytes(SIGNATURE))[0].verified


@pytest.mark.parametrize("detached", [True, False])
def test_a_signature_of_another_file_is_refused(detached):
    assert refusal(HEAD.sign(ACT + b" ", detached=detached)) == "other_file"


def test_a_signature_whose_numbers_were_changed_is_refused():
    assert refusal(SIGNATURE[:-1] + bytes([SIGNATURE[-1] ^ 1])) == "broken_signature"


def test_an_authority_that_only_bears_a_trusted_name_is_not_trusted():
    impostor = make_key("Head", issuer=make_key("Trusted authority"), edrpou=OURS)
    assert refusal(impostor.sign(ACT)) == "untrusted_signature"


def test_with_no_trusted_authority_nothing_is_verified():
    assert refusal(SIGNATURE, authorities=()) == "untrusted_signature"


def test_a_certificate_that_is_not_for_signing_is_refused():
    assert refusal(make_key("Head", issuer=AUTHORITY, signs=False).sign(ACT)) == "untrusted_signature"


def test_an_expired_certificate_is_refused():
    expired = make_key("Head", issuer=AUTHORITY, until=datetime(2027, 1, 21, tzinfo=UTC))
    assert refusal(expired.sign(ACT)) == "certificate_expired"


def test_another_companys_certificate_is_refused():
    assert refusal(make_key("Rival", issuer=AUTHORITY, edrpou=THEIRS).sign(ACT)) == "other_company"


def test_a_file_with_several_signers_gives_those_of_this_company():
    others = [
        make_key("Seal", issuer=AUTHORITY, edrpou=OURS),
        make_key("Buyer", issuer=AUTHORITY, edrpou=THEIRS),
    ]
    assert {signer.holder.name for signer in check(HEAD.sign(ACT, also=others))} == {
        "Head of the company",
        "Seal",
    }


@pytest.mark.parametrize("detached", [True, False])
def test_dstu_4145_from_an_unknown_authority_shows_its_holder_unverified(detached):
    [signer] = check(HEAD.sign_as_dstu(ACT, detached=detached))
    assert (signer.verified, signer.algorithm) == (False, "DSTU 4145")
    assert (signer.holder.name, signer.holder.edrpou) == ("Head of the company", OURS)


@pytest.mark.parametrize("detached", [True, False])
def test_dstu_4145_of_another_file_is_refused(detached):
    assert refusal(HEAD.sign_as_dstu(b"another", detached=detached)) == "other_file"


def test_dstu_4145_from_a_trusted_authority_is_verified():
    assert check(HEAD.sign_as_dstu(ACT), authorities=[stranger().der])[0].verified


def test_a_certificates_holder_is_read_from_asn1cryptos_object():
    assert holder_of(x509.Certificate.load(HEAD.der)).edrpou == OURS


@pytest.mark.parametrize(
    "content", [b"", ACT, b"\x30\x03\x02\x01\x01", AUTHORITY.der, SIGNATURE[:200]], ids=range(5)
)
def test_what_is_no_signature_gets_a_message(content):
    assert refusal(content) == "unreadable_signature"


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.integers(0, 10**6), st.integers(1, 255))
def test_a_damaged_signature_is_refused_or_still_names_its_true_signer(place, change):
    damaged = bytearray(SIGNATURE)
    damaged[place % len(damaged)] ^= change
    try:
        signers = check(bytes(damaged))
    except BadInput:
        return
    assert [signer.holder.name for signer in signers] == ["Head of the company"]


def test_authorities_are_read_from_der_and_from_a_pem_bundle():
    bundle = b"".join(key.certificate.public_bytes(Encoding.PEM) for key in (AUTHORITY, make_key("Second")))
    assert [each.name for each in read_authorities(bundle)] == ["Trusted authority", "Second"]
    assert read_authorities(AUTHORITY.der)[0].der == AUTHORITY.der
    assert len(read_authorities(national_authority().bundle)) == 2


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (HEAD.der, "not_an_authority"),
        (ACT, "unreadable_certificate"),
    ],
    ids=["a person", "a PDF"],
)
def test_only_an_authority_can_be_trusted(content, code):
    with pytest.raises(BadInput) as caught:
        read_authorities(content)
    assert caught.value.code == code


def test_a_cades_time_stamp_must_come_from_a_trusted_authority_too():
    clocks = make_key("Authority of clocks")
    stamper = DummyTimeStamper(
        *as_asn1(make_key("Clock", issuer=clocks, kind="rsa", stamps=True)), fixed_dt=NOW
    )
    signing = SimpleSigner(*as_asn1(HEAD), SimpleCertificateStore()).async_sign_general_data(
        ACT, "sha256", use_cades=True, timestamper=stamper
    )
    signature = asyncio.run(signing).dump()
    assert refusal(signature) == "untrusted_time_stamp"
    assert check(signature, authorities=[AUTHORITY.der, clocks.der])[0].verified
