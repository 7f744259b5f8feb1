"""Chains, time stamps and revocation."""

from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import padding, rsa
from cryptography.hazmat.primitives.serialization import Encoding, pkcs7
from cryptography.x509.ocsp import OCSPCertStatus

from config.demo.keys import attribute, make_service, make_signer
from config.demo.signer import sign, stamp
from core.rules.signatures.certificates import OCSP_SIGNING, TIME_STAMPING, Certificate, read_certificates
from core.rules.signatures.check import check
from core.rules.signatures.forms import cades
from core.rules.signatures.hashes import GOST, KUPYNA, Content
from core.rules.signatures.revocation import read_source
from core.rules.signatures.trust import Trust
from tests.settlement.signing import make_key, national_authority, stranger
from tests.signatures.authorities import DAY, answer, crl, distribution
from tests.signatures.real import problems

NOW, HOUR = datetime(2027, 1, 22, tzinfo=UTC), timedelta(hours=1)
ACT = Content(b"the act")
ROOT = make_key("Root")
CA = make_key("Authority", issuer=ROOT, authority=True)
HEAD = make_key("Head", issuer=CA)


def judged(signature, *, trust=(ROOT, CA), sources=(), at=NOW):
    trusted = Trust(
        each for key in trust for each in read_certificates(getattr(key, "bundle", None) or key.der)
    )
    known = [read_source(source, name="") for source in sources]
    return check(signature, document=ACT, trust=trusted, at=at, lookup=lambda _issuer: known)


def signed(key, *carried, document=ACT.data, **options):
    builder = pkcs7.PKCS7SignatureBuilder(document).add_signer(
        key.certificate, key.private, hashes.SHA256(), **options
    )
    for each in carried:
        builder = builder.add_certificate(each.certificate)
    return builder.sign(Encoding.DER, [pkcs7.PKCS7Options.Binary])


def test_a_chain_may_pass_through_a_carried_authority_but_never_end_at_one():
    assert problems(judged(signed(HEAD, CA), trust=[ROOT])) == []
    assert problems(judged(signed(HEAD), trust=[ROOT])) == ["untrusted_signature"]
    assert problems(judged(signed(HEAD, CA, ROOT), trust=[make_key("Root")])) == ["untrusted_signature"]


def test_a_signer_cannot_issue_certificates_or_be_an_anchor():
    assert problems(judged(signed(make_key("Friend", issuer=HEAD), HEAD))) == ["untrusted_signature"]
    assert problems(judged(signed(HEAD), trust=[HEAD])) == ["untrusted_signature"]


def test_an_authority_under_constraints_that_are_not_understood_vouches_for_nobody():
    names = x509.NameConstraints([x509.DNSName("example.test")], None)
    narrow = make_key("Narrow", issuer=ROOT, authority=True, extensions=[names])
    assert problems(judged(signed(make_key("Head", issuer=narrow), narrow))) == ["untrusted_signature"]


def test_an_expired_authority_fails_its_signers():
    old = make_key("Old", until=NOW - DAY)
    assert problems(judged(signed(make_key("Head", issuer=old)), trust=[old])) == ["certificate_expired"]


@pytest.mark.parametrize(
    "key",
    [CA, make_key("Clock", issuer=CA, stamps=True), make_key("Box", issuer=CA, signs=False)],
    ids=range(3),
)
def test_only_a_signers_certificate_signs_documents(key):
    assert problems(judged(signed(key))) == ["not_for_signing"]


def test_rsa_may_be_pss_but_not_short(monkeypatch):
    pss = padding.PSS(padding.MGF1(hashes.SHA256()), 32)
    assert problems(judged(signed(make_key("Head", issuer=CA, kind="rsa"), rsa_padding=pss))) == []
    short = rsa.generate_private_key(65537, 1024)
    monkeypatch.setattr(rsa, "generate_private_key", lambda *_sizes: short)
    assert problems(judged(signed(make_key("Head", issuer=CA, kind="rsa")))) == ["broken_signature"]


@pytest.fixture(scope="module")
def national():
    authority = national_authority()
    return authority, make_signer(
        "Head", issuer=authority.key, edrpou="00000017", rnokpp="1234567899", until=NOW - DAY
    )


def stamped(key, clock, at, over=None):
    return sign(
        ACT,
        key,
        unsigned=lambda _key, value: [
            attribute(cades.SIGNATURE_STAMP, stamp(over or Content(value), clock, at))
        ],
    )


@pytest.mark.parametrize("hash_name", [GOST, KUPYNA])
def test_a_person_and_a_seal_sign_together(national, hash_name):
    authority, head = national
    seal = make_signer("Alpha", issuer=authority.key, edrpou="00000017", is_seal=True)
    report = judged(
        authority.sign_x_long(ACT, head, seal, at=NOW - 2 * DAY, hash_name=hash_name), trust=[authority]
    )
    found = [
        (each.holder.rnokpp, each.holder.is_seal, each.revocation, each.judged_at) for each in report.signers
    ]
    assert (problems(report), found) == (
        [],
        [("1234567899", False, "good", NOW - 2 * DAY), ("", True, "good", NOW - 2 * DAY)],
    )


def test_only_a_trusted_clock_that_was_valid_then_fixes_the_time(national):
    (authority, head), then = national, NOW - 2 * DAY
    assert problems(judged(stamped(head, authority.clock, then), trust=[authority])) == []
    assert problems(judged(stamped(head, authority.clock, NOW - HOUR), trust=[authority])) == [
        "certificate_expired"
    ]
    for clock in (
        make_service("Unknown", TIME_STAMPING, issuer=stranger()),
        make_service("Expired", TIME_STAMPING, issuer=authority.root, until=then - DAY),
        authority.responder,
        head,
    ):
        [signer] = judged(stamped(head, clock, then), trust=[authority]).signers
        assert not signer.is_disproved
        assert [each.code for each in (*signer.problems, *signer.notes)] == [
            "certificate_expired",
            "untrusted_time_stamp",
        ]


def test_a_stamp_taken_from_another_signature_is_broken(national):
    authority, head = national
    signature = stamped(head, authority.clock, NOW - 2 * DAY, over=Content(b"another value"))
    assert problems(judged(signature, trust=[authority])) == ["broken_time_stamp", "certificate_expired"]


RESPONDER = make_key(
    "OCSP", issuer=CA, extensions=[x509.ExtendedKeyUsage([x509.oid.ExtendedKeyUsageOID.OCSP_SIGNING])]
)
IMPOSTOR = make_key("Authority")
FORGED_RESPONDER = make_key(
    "OCSP", issuer=IMPOSTOR, extensions=[x509.ExtendedKeyUsage([x509.ObjectIdentifier(OCSP_SIGNING)])]
)
BEFORE, AFTER = NOW - HOUR, NOW + HOUR
HELD = (HEAD, NOW - 3 * DAY, "certificate_hold")


def scope(*, address=None, users=False, authorities=False):
    names = address and [x509.UniformResourceIdentifier(address)]
    return [x509.IssuingDistributionPoint(names, None, users, authorities, None, False, False)]


STANDINGS = {
    "nothing is known": ("unknown", lambda: []),
    "a current list": ("good", lambda: [crl(CA, BEFORE)]),
    "a later list": ("good", lambda: [crl(CA, NOW + 30 * DAY)]),
    "a stale list": ("unknown", lambda: [crl(CA, NOW - 8 * DAY)]),
    "listed": ("revoked", lambda: [crl(CA, BEFORE, [(HEAD, BEFORE)])]),
    "listed in a stale list": ("revoked", lambda: [crl(CA, NOW - 30 * DAY, [(HEAD, NOW - 31 * DAY)])]),
    "revoked only later": ("good", lambda: [crl(CA, AFTER, [(HEAD, AFTER)])]),
    "its authority is listed": ("revoked", lambda: [crl(CA, BEFORE), crl(ROOT, BEFORE, [(CA, BEFORE)])]),
    "an impostor's list": ("unknown", lambda: [crl(IMPOSTOR, BEFORE), crl(IMPOSTOR, BEFORE, [(HEAD, BEFORE)])]),
    "another issuer's list": ("unknown", lambda: [crl(ROOT, BEFORE, [(HEAD, BEFORE)])]),
    "a delta alone": ("unknown", lambda: [crl(CA, BEFORE, number=2, base=1)]),
    "listed in a delta alone": ("revoked", lambda: [crl(CA, BEFORE, [(HEAD, BEFORE)], number=2, base=1)]),
    "a delta and its full list": ("good", lambda: [crl(CA, NOW - 9 * DAY), crl(CA, BEFORE, number=2, base=1)]),
    "a delta and too old a list": ("unknown", lambda: [crl(CA, NOW - 9 * DAY), crl(CA, BEFORE, number=6, base=5)]),
    "on hold": ("revoked", lambda: [crl(CA, NOW - 2 * DAY, [HELD]), crl(CA, BEFORE, number=2, base=1)]),
    "released by a delta": ("good", lambda: [crl(CA, NOW - 2 * DAY, [HELD]), crl(CA, BEFORE, [(HEAD, BEFORE, "remove_from_crl")], number=2, base=1)]),
    "released only later": ("revoked", lambda: [crl(CA, NOW - 2 * DAY, [HELD]), crl(CA, NOW + DAY, number=2)]),
    "a list of users": ("good", lambda: [crl(CA, BEFORE, extensions=scope(users=True))]),
    "a list of authorities": ("unknown", lambda: [crl(CA, BEFORE, extensions=scope(authorities=True))]),
    "another part of the list": ("unknown", lambda: [crl(CA, BEFORE, extensions=scope(address="http://ca.invalid/2"))]),
    "OCSP by the authority": ("good", lambda: [answer(HEAD, CA, NOW)]),
    "OCSP by its responder": ("good", lambda: [answer(HEAD, CA, AFTER, by=RESPONDER)]),
    "OCSP from before": ("unknown", lambda: [answer(HEAD, CA, BEFORE)]),
    "OCSP that doesn't know": ("unknown", lambda: [answer(HEAD, CA, NOW, status=OCSPCertStatus.UNKNOWN)]),
    "OCSP by the signer": ("unknown", lambda: [answer(HEAD, CA, NOW, by=HEAD)]),
    "OCSP by a forged responder": ("unknown", lambda: [answer(HEAD, CA, NOW, by=FORGED_RESPONDER)]),
    "OCSP on someone else": ("unknown", lambda: [answer(RESPONDER, CA, NOW)]),
    "OCSP says revoked": ("revoked", lambda: [answer(HEAD, CA, NOW, revoked_at=BEFORE), crl(CA, BEFORE)]),
}  # fmt: skip


@pytest.mark.parametrize("case", STANDINGS)
def test_revocation_says_no_more_than_is_known(case, clock):
    expected, sources = STANDINGS[case]
    report = judged(signed(HEAD), sources=sources())
    assert (report.signers[0].revocation, problems(report)) == (
        expected,
        ["certificate_revoked"] * (expected == "revoked"),
    )


def test_a_list_is_silent_on_what_has_expired_or_has_deltas_of_its_own():
    expiring = make_key("Head", issuer=CA, until=NOW + DAY)
    assert judged(signed(expiring), sources=[crl(CA, NOW + 2 * DAY)]).signers[0].revocation == "unknown"
    fresh = make_key(
        "Head", issuer=CA, extensions=[x509.FreshestCRL([distribution("http://ca.invalid/delta")])]
    )
    statuses = [judged(signed(fresh), sources=[crl(CA, at)]).signers[0].revocation for at in (BEFORE, AFTER)]
    assert statuses == ["unknown", "good"]


def test_codes_are_read_from_either_place_and_zeros_are_none(national):
    authority, _head = national
    none = make_signer("Head", issuer=authority.key, edrpou="00000000", rnokpp="0000000000")
    assert (
        judged(sign(ACT, none)).signers[0].holder.edrpou,
        judged(sign(ACT, none)).signers[0].holder.rnokpp,
    ) == ("", "")
    for is_national in (True, False):
        key = make_key("Head", issuer=CA, edrpou="00000017", national=is_national)
        assert (key.holder.edrpou, len(key.holder.rnokpp), Certificate(key.der).is_qualified) == (
            "00000017",
            10,
            True,
        )
