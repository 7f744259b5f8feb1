"""Revocation from a responder of our own, on loopback."""

import pytest
from cryptography.x509.ocsp import load_der_ocsp_request

from billing.signatures.selectors import signatures
from billing.signatures.services import Proof
from billing.signing.rechecks import recheck
from core.jobs.runner import run_pending
from core.signatures import enquiries
from core.signatures.fetching import NoAnswer, fetch, is_allowed
from core.signatures.models import KeptList
from core.signatures.revocation import set_online_policy
from settlement.metering.services import sign_metering
from tests.settlement.flow import AUTHORITY, THURSDAY, upload
from tests.settlement.signing import make_key
from tests.signatures.authorities import DAY, addresses, answer, crl, responder
from tests.signatures.test_judging import signed
from tests.support.cast import pages_as


@pytest.fixture
def server():
    with responder() as running:
        yield running


@pytest.fixture
def online(flow, server, administrator):
    set_online_policy(is_on=True, allows_private_addresses=True, actor=administrator, now=THURSDAY)
    flow.key = make_key("Head of the provider", issuer=AUTHORITY, extensions=addresses(server.site))
    return flow


def after_the_worker():
    run_pending()
    signature = signatures().get()
    return (
        signature.verdict,
        signature.report.signers[0].revocation,
        [each["outcome"] for each in signature.report.enquiries],
    )


def test_nothing_is_asked_until_the_operator_turns_it_on_and_allows_the_network(flow, server, administrator):
    flow.key = make_key("Head of the provider", issuer=AUTHORITY, extensions=addresses(server.site))
    flow.meter()
    assert after_the_worker() == ("verified", "unknown", [])
    pages_as(administrator).post("/authorities/lists/online/", {"is_on": "on"})
    recheck(signature=signatures().get(), **flow.officer)
    assert (after_the_worker(), server.asked) == (("verified", "unknown", ["forbidden", "forbidden"]), [])


def test_the_worker_asks_ocsp_and_the_answer_outlasts_the_responder(online, server, clock):
    server.replies["/ocsp"] = answer(online.key, AUTHORITY, THURSDAY)
    online.meter()
    assert server.asked == []
    assert after_the_worker() == ("verified", "good", ["answered"])
    [(_path, question)] = server.asked
    assert load_der_ocsp_request(question).serial_number == online.key.certificate.serial_number
    server.replies.clear()
    clock.shift(DAY)
    recheck(signature=signatures().get(), **online.officer)
    assert after_the_worker() == ("verified", "good", ["unreachable", "unreachable"])


def test_an_answer_of_revoked_rejects_the_signature(online, server):
    server.replies["/ocsp"] = answer(online.key, AUTHORITY, THURSDAY, revoked_at=THURSDAY - DAY)
    online.meter()
    assert after_the_worker() == ("rejected", "revoked", ["answered"])


def test_a_forged_answer_is_left_aside_for_the_list(online, server):
    server.replies["/ocsp"] = answer(online.key, AUTHORITY, THURSDAY, by=make_key("Example authority"))
    server.replies["/full.crl"] = crl(AUTHORITY, THURSDAY, [(online.key, THURSDAY - DAY)])
    online.meter()
    assert after_the_worker() == ("rejected", "revoked", ["unusable", "answered"])
    assert KeptList.objects.get().address == f"{server.site}/full.crl"


@pytest.mark.parametrize(
    ("reply", "outcome"),
    [
        ("drip", "unreachable"),
        ("redirect", "unreachable"),
        (bytes(70_000), "too_large"),
        (b"<html>", "unusable"),
    ],
    ids=range(4),
)
def test_a_responder_that_misbehaves_leaves_it_unknown(online, server, monkeypatch, reply, outcome):
    monkeypatch.setattr(enquiries, "SECONDS_EACH", 1 if reply == "drip" else 5)
    server.replies = {"/ocsp": reply, "/full.crl": crl(make_key("Example authority"), THURSDAY)}
    online.meter()
    assert after_the_worker() == ("verified", "unknown", [outcome, "unusable"])
    assert ([path for path, _body in server.asked], KeptList.objects.count()) == (["/ocsp", "/full.crl"], 0)


def test_an_address_that_no_trusted_authority_signed_is_never_asked(online, server):
    between = make_key("Not in the bundle", issuer=AUTHORITY, authority=True)
    key, version = (
        make_key("Head", issuer=between, extensions=addresses(server.site)),
        online.meter(sign=False),
    )
    signature = signed(key, between, document=version.document.read())
    sign_metering(version=version, proof=Proof(signature=upload("a.p7s", signature)), **online.accountant)
    pages_as().post("/check-signature/", {"signature": upload("a.p7s", signed(online.key))})
    assert (after_the_worker(), server.asked) == (("verified", "unknown", []), [])


def test_addresses_are_judged_before_any_connection(server):
    """Only judged: none of these is contacted."""
    public, private, never = (
        ["1.2.3.4"],
        ["127.0.0.1", "10.0.0.1", "::1", "::ffff:10.0.0.1"],
        ["169.254.0.1", "fe80::1", "0.0.0.0"],
    )
    for allows_private, expected in ((False, public), (True, public + private)):
        assert [
            host for host in public + private + never if is_allowed(host, allows_private=allows_private)
        ] == expected
    with pytest.raises(NoAnswer, match="forbidden"):
        fetch(server.site.replace("http", "ldap"), seconds=1, most_bytes=1, allows_private=True)
