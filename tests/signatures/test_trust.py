import pytest
from cryptography.hazmat.primitives.serialization import Encoding, pkcs7

from core.audit.models import AuditEntry
from core.jobs.runner import run_pending
from core.signatures.models import KeptList, TrustedAuthority
from core.signatures.revocation import load_list
from core.signatures.trust import current_trust, load_certificates
from tests.settlement.flow import refused, upload
from tests.settlement.signing import make_key
from tests.signatures import real
from tests.signatures.authorities import DAY, crl
from tests.support.cast import MONDAY, api_as, pages_as

KEPT, DROPPED, NEW = (make_key(name) for name in ("Надавач, що лишився", "Dropped", "New"))


@pytest.fixture
def by(settler):
    return {"actor": settler, "now": MONDAY}


def bundle(*keys):
    return upload(
        "CACertificates.p7b", pkcs7.serialize_certificates([key.certificate for key in keys], Encoding.DER)
    )


def real_upload(name):
    return upload(name.rpartition("/")[2], real.path(name).read_bytes())


def test_the_national_bundle_loads_whole_through_the_page(settler):
    client = pages_as(settler)
    shown = client.post("/authorities/new/", {"certificate": real_upload(real.NATIONAL[0])}, follow=True)
    assert (len(shown.context["added"]), len(current_trust().by_fingerprint)) == (484, 484)
    kinds = set(TrustedAuthority.objects.values_list("kind", flat=True))
    assert kinds == {"authority", "time_stamps", "ocsp", "other"}
    again = client.post("/authorities/new/", {"certificate": real_upload(real.NATIONAL[0])}, follow=True)
    assert (again.context["added"], again.context["dropped"], TrustedAuthority.objects.count()) == (
        [],
        [],
        484,
    )


def test_a_new_bundle_shows_what_changed_and_drops_nothing_unasked(settler, by):
    load_certificates(certificate=bundle(KEPT, DROPPED), **by)
    load_certificates(certificate=upload("own.cer", make_key("Our own").der), **by)
    load_certificates(certificate=bundle(KEPT, NEW), **by)
    latest = api_as(settler).get("/api/v1/authority-bundles/").json()["results"][0]
    assert [[each["name"] for each in latest[part]] for part in ("added", "dropped")] == [
        ["New"],
        ["Dropped"],
    ]
    load_certificates(certificate=bundle(NEW, KEPT), **by)
    client = pages_as(settler)
    assert "but that are still trusted: 1." in client.get("/authorities/changes/").text
    client.post("/authorities/changes/remove/")
    assert {str(each) for each in current_trust().by_fingerprint.values()} == {
        "Надавач, що лишився",
        "New",
        "Our own",
    }
    assert AuditEntry.objects.get(event="authority.removed").subject_label == "Dropped"
    assert [str(each) for each in client.get("/authorities/", {"search": "нАДАВАЧ"}).context["page"]] == [
        "Надавач, що лишився"
    ]


def test_a_signers_certificate_a_signature_or_a_cut_bundle_is_not_trusted(by):
    head = make_key("Head", issuer=KEPT)
    files = [
        upload("a.cer", head.der),
        upload("a.p7b", KEPT.sign(b"act")),
        upload("a.p7b", bundle(KEPT, NEW).read()[:-40]),
    ]
    codes = [refused(load_certificates, certificate=file, **by).code for file in files]
    assert (codes, TrustedAuthority.objects.count()) == (
        ["not_an_authority", *["unreadable_certificate"] * 2],
        0,
    )


def test_real_lists_load_once_each(settler, by):
    for name in (*real.NATIONAL, "ca/cryptonite-test-root.cer"):
        load_certificates(certificate=real_upload(name), **by)
    for file in real.paths("crl/*", "crl/diia*"):
        sent = api_as(settler).post(
            "/api/v1/revocation-lists/", {"file": real_upload(f"crl/{file.name}")}, format="multipart"
        )
        assert sent.json()["state"] == "verified"
    assert sorted(KeptList.objects.values_list("entries", flat=True)) == [0, 0, 5, 5, 35]


def test_a_list_that_cannot_be_used_is_named_and_not_kept(by):
    load_certificates(certificate=bundle(KEPT, NEW), **by)
    lists = {
        "unreadable_list": KEPT.der,
        "untrusted_list": crl(DROPPED, MONDAY),
        "broken_list": crl(make_key("New"), MONDAY),
        "list_from_the_future": crl(NEW, MONDAY + DAY),
    }
    assert [
        refused(load_list, file=upload("a.crl", content), **by).code for content in lists.values()
    ] == list(lists)
    assert not KeptList.objects.exists()


def test_a_large_list_is_verified_by_the_worker(settler, by, monkeypatch):
    monkeypatch.setattr("core.signatures.revocation.MOST_BYTES_AT_ONCE", 0)
    load_certificates(certificate=bundle(KEPT, NEW), **by)
    rows = [load_list(file=upload("a.crl", crl(key, MONDAY)), **by) for key in (NEW, make_key("New"))]
    assert [row.state for row in rows] == ["waiting", "waiting"]
    run_pending()
    assert [KeptList.objects.get(pk=row.pk).state for row in rows] == ["verified", "forged"]
    assert "its signature is wrong" in pages_as(settler).get("/authorities/lists/").text
