"""A signature from its upload to later checks, with its reports."""

import json
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.utils import timezone
from pypdf import PdfReader

from billing.signatures.models import Signature
from billing.signatures.selectors import open_doubts, provider_signature, signatures
from billing.signatures.services import Proof
from billing.signing.rechecks import recheck
from billing.signing.services import sign_act, signing_obstacles, submit_act
from config.cli import main
from core.files.models import StoredFile
from core.files.services import store_document
from core.jobs.runner import run_pending
from core.rules.signatures import hashes
from core.rules.signatures.hashes import Content
from core.signatures.models import CheckReport, TrustedAuthority
from core.signatures.revocation import load_list
from core.signatures.trust import distrust_authority, load_certificates
from settlement.metering.services import sign_metering
from tests.settlement.flow import AUTHORITY, THURSDAY, refused, tasks_of, told, upload
from tests.settlement.signing import make_key, national_authority, national_key, stranger
from tests.signatures import real
from tests.signatures.authorities import DAY, crl
from tests.signatures.documents import pades
from tests.support.cast import api_as, pages_as
from tests.support.pdfs import sound


def trust_national(flow):
    load_certificates(certificate=upload("all.p7b", national_authority().bundle), **flow.officer)


def x_long(flow, document, **options):
    content = national_authority().sign_x_long(
        Content(document.read()), national_key(flow.key), at=timezone.now(), **options
    )
    return Proof(signature=upload("signed.sig", content))


def load(flow, *revoked):
    load_list(file=upload("a.crl", crl(AUTHORITY, timezone.now(), revoked)), **flow.officer)
    run_pending()


def revocations(flow):
    return [each.report.signers[0].revocation for each in signatures().filter(case=flow.settlement)]


def test_what_cannot_stand_is_refused_and_nothing_is_kept(flow):
    trust_national(flow)
    version, edrpou = flow.meter(sign=False), flow.provider.edrpou
    content, files = version.document.read(), StoredFile.objects.count()
    uploads = {
        "other_file": flow.key.sign_as_dstu(b"another document"),
        "untrusted_signature": flow.key.sign_as_dstu(content),
        "not_qualified": make_key("Head", issuer=AUTHORITY, edrpou=edrpou, qualified=False).sign(content),
        "certificate_expired": make_key("Head", issuer=AUTHORITY, until=THURSDAY - DAY).sign(content),
        "other_company": make_key("Rival", issuer=AUTHORITY, edrpou="00000023").sign(content),
        "unreadable_signature": content,
        "certificate_revoked": flow.key.sign(content),
    }
    load(flow, (flow.key, THURSDAY - DAY))
    proofs = (Proof(signature=upload("a.p7s", each)) for each in uploads.values())
    assert [
        refused(sign_metering, version=version, proof=each, **flow.accountant).code for each in proofs
    ] == list(uploads)
    assert (Signature.objects.count(), CheckReport.objects.count(), StoredFile.objects.count()) == (
        0,
        0,
        files,
    )


def test_the_worker_hashes_a_document_once_and_no_check_does_again(flow, monkeypatch):
    trust_national(flow)
    version, hashed = flow.meter(sign=False), []
    proof = x_long(flow, version.document, hash_name=hashes.KUPYNA, detached=False)
    run_pending()
    for name, compute in dict(hashes.NATIONAL).items():
        monkeypatch.setitem(
            hashes.NATIONAL, name, lambda data, compute=compute: hashed.append(data) or compute(data)
        )
    answer = api_as(flow.provider.admin).post(
        flow.api + "metering/1/sign/", {"signature": proof.signature}, format="multipart"
    )
    assert (answer.json()["verdict"], bool(hashed), version.document.read() in hashed) == (
        "verified",
        True,
        False,
    )


def test_both_parties_sign_our_own_pdf_as_pades(flow):
    act = flow.complete().issue()
    theirs = pades(act.issued.pdf.read(), flow.key)
    submit_act(act=act, proof=Proof(signature=upload("act.pdf", theirs)), **flow.accountant)
    assert (
        refused(sign_act, act=act, proof=Proof(signature=upload("act.pdf", theirs)), **flow.officer).code
        == "other_company"
    )
    both = pades(theirs, flow.operator_key, field="Operator", box=(300, 40, 500, 90))
    sign_act(act=act, proof=Proof(signature=upload("act.pdf", both)), **flow.officer)
    assert [each.verdict for each in signatures().filter(document=act.issued.pdf)] == ["verified", "verified"]


def test_a_report_can_be_read_downloaded_and_repeated_offline_after_trust_has_changed(flow, tmp_path, capsys):
    trust_national(flow)
    version = flow.meter(sign=False)
    kept = sign_metering(version=version, proof=x_long(flow, version.document), **flow.accountant).report
    TrustedAuthority.objects.all().delete()
    client, address = pages_as(flow.provider.admin), kept.get_absolute_url()
    assert all(
        text in client.get(address).text
        for text in ("The signature is valid", "Not revoked", "National authority, TSP")
    )
    printed = PdfReader(BytesIO(sound(client.get(address + "report.pdf").getvalue()))).pages[0].extract_text()
    assert all(text in printed for text in ("Підпис дійсний", "Head of the provider", flow.provider.edrpou))
    ZipFile(BytesIO(client.get(address + "evidence.zip").getvalue())).extractall(tmp_path)
    files = {
        folder.name: list(map(str, folder.iterdir())) for folder in tmp_path.iterdir() if folder.is_dir()
    }
    command = [
        *files["signature"],
        "--document",
        *files["document"],
        "--trust",
        *files["trusted"],
        "--revocation",
        *files["revocation"],
    ]
    assert main(["check-signature", *command, "--at", THURSDAY.isoformat()]) == 0
    assert json.loads(capsys.readouterr().out) == json.loads((tmp_path / "report.json").read_text("utf-8"))


def test_a_later_list_settles_unknown_and_a_later_revocation_spoils_nothing(ready, clock):
    act = ready.submit()
    assert revocations(ready) == ["unknown", "unknown"]
    for _day in range(2):
        clock.shift(DAY)
        load(ready)
    assert (revocations(ready), CheckReport.objects.count()) == (["good", "good"], 4)
    clock.shift(DAY)
    load(ready, (ready.key, timezone.now()))
    assert (revocations(ready), signing_obstacles(act)) == (["good", "good"], [])
    assert "after the time at which" in pages_as(ready.settler).get(act.get_absolute_url()).text


def test_a_list_that_shows_an_earlier_revocation_rejects_the_signature_once(flow, clock):
    version = flow.meter()
    had = tasks_of(flow.provider.admin)
    for _day in range(2):
        clock.shift(60)
        load(flow, (flow.key, THURSDAY - DAY))
    assert (signatures().get().verdict, provider_signature(version.document)) == ("rejected", None)
    assert [told(user, "signature.disproved") for user in (flow.provider.admin, flow.settler)] == [1, 1]
    assert len(tasks_of(flow.provider.admin)) == len(had) + 1
    renewed = make_key("Head of the provider", issuer=AUTHORITY, edrpou=flow.provider.edrpou)
    assert (
        open_doubts(
            sign_metering(version=version, proof=flow.proof(version.document, renewed), **flow.accountant)
        )
        == []
    )


def test_checking_again_judges_as_of_receipt_and_a_removed_authority_spoils_nothing(flow, clock):
    flow.key = make_key("Head of the provider", issuer=AUTHORITY, until=THURSDAY + DAY)
    signature = provider_signature(flow.meter().document)
    clock.shift(30 * DAY)
    assert recheck(signature=signature, **flow.officer).outcome == "valid"
    distrust_authority(authority=TrustedAuthority.objects.get(), **flow.officer)
    assert (recheck(signature=signature, **flow.officer).outcome, signature.verdict) == (
        "undecided",
        "verified",
    )


def test_dstu_taken_before_the_bundle_is_verified_once_it_is_loaded(flow):
    version = flow.meter(sign=False)
    proof = Proof(signature=upload("a.p7s", flow.key.sign_as_dstu(version.document.read())))
    signature = sign_metering(version=version, proof=proof, **flow.accountant)
    assert [fault.code for fault in open_doubts(signature)] == ["signature_unchecked"]
    load_certificates(certificate=upload("ca.cer", stranger().der), **flow.officer)
    answer = api_as(flow.settler).post(f"/api/v1/signatures/{signature.pk}/recheck/").json()
    assert (answer["verdict"], len(answer["reports"]), open_doubts(signatures().get())) == ("verified", 2, [])


def as_stored_by_the_first_release(flow, document, content, holder, *, is_verified):
    names = ("name", "position", "organisation", "edrpou", "issuer", "serial_number")
    return Signature.objects.create(
        case=flow.settlement,
        document=document,
        by_operator=False,
        is_paper=False,
        file=store_document(content, name="old.p7s", now=THURSDAY, company_id=flow.provider.pk),
        signers=[{name: getattr(holder, name) for name in names} | {"algorithm": "DSTU 4145"}],
        is_verified=is_verified,
        signed_date=THURSDAY.date(),
        created_by=flow.provider.admin,
        created_at=THURSDAY,
    )


def test_a_signature_of_the_first_release_keeps_its_verdict_and_shows_its_signer_when_checked_again(flow):
    document = flow.meter(sign=False).document
    old = as_stored_by_the_first_release(
        flow, document, flow.key.sign(document.read()), flow.key.holder, is_verified=True
    )
    assert (old.verdict, "Check it again" in open_doubts(old)[0].message) == ("verified", True)
    assert "before the platform checked revocation" in pages_as(flow.settler).get(flow.url + "inputs/").text
    recheck(signature=old, **flow.officer)
    assert (old.verdict, open_doubts(old)) == ("verified", [])


def test_a_detached_dstu_signature_that_passed_for_any_document_is_found_out(flow):
    sample, document = real.SAMPLES["3da-detached"], flow.meter(sign=False).document
    old = as_stored_by_the_first_release(
        flow, document, sample.content, sample.check().signers[0].holder, is_verified=False
    )
    assert old.verdict == "unchecked"
    shown = pages_as(flow.settler).post(f"/signatures/{old.pk}/recheck/", follow=True).text
    assert ("made for another file" in shown, signatures().get().verdict) == (True, "rejected")


@pytest.mark.parametrize("route", ["/check-signature/", "/api/v1/check-signature/"])
def test_anyone_checks_a_real_signature_against_their_own_authorities(db, route):
    sample = real.SAMPLES["gost-x-long"]
    trust = [upload(file.name, file.read_bytes()) for file in real.paths(*sample.trust)]
    client = pages_as()
    address = client.post(route, {"signature": upload("act", sample.content), "trust": trust})["Location"]
    assert client.get(address).status_code == 202
    run_pending()
    [signer] = json.loads(client.get(address + "?download").getvalue())["signers"]
    assert (signer["name"], signer["valid"], signer["revocation"]) == (
        "ТЕСТ Тестовий Тест Тестович",
        True,
        "good",
    )


def test_the_public_check_uses_the_operators_trust_keeps_no_upload_and_has_a_short_queue(flow, settings):
    def ask(signature, **more):
        return pages_as().post("/check-signature/", {"signature": upload("a.p7s", signature), **more})

    unqualified = make_key("Head", issuer=AUTHORITY, qualified=False).sign(b"act")
    answers = [
        ask(unqualified, document=upload("a", b"act")),
        ask(unqualified, document=upload("a", b"other")),
        ask(unqualified),
        ask(b"x"),
    ]
    assert answers.pop().status_code == 429
    run_pending()
    shown = [pages_as().get(answer["Location"]).text for answer in answers]
    assert [
        "is valid" in shown[0],
        "that it is qualified" in shown[0],
        "is not valid" in shown[1],
        "is detached" in shown[2],
    ] == [True] * 4
    jobs = {answer["Location"].split("/")[2].replace("-", "") for answer in answers}
    assert not jobs & {file.name for file in settings.MEDIA_ROOT.glob("jobs/*")}
