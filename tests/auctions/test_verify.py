"""Each kind of tampering makes `rezerv verify` fail and say what is wrong, even if the forger holds our key."""

import hashlib
import io
import json
from datetime import timedelta

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile

from auctions.offers.services import withdraw_offer
from config.cli import main
from core.jobs.models import Job
from core.jobs.runner import forget_old_jobs, run_pending
from core.keys import keyring
from core.rules import signing
from tests.support.auctions import SECOND, announced, offer, publish
from tests.support.cast import MONDAY, api_as, pages_as
from tests.support.kept import kept

STRANGER = Ed25519PrivateKey.from_private_bytes(b"s" * 32)


def record_of(auction):
    return json.loads(api_as().get(f"/api/v1/auctions/{auction.pk}/record/").getvalue())


@pytest.fixture
@kept
def held(officer, alpha, beta, gamma):
    """Alpha changes its offer and ties with Beta; Gamma withdraws. Gives the record and the receipts by name."""
    auction = announced(officer)
    versions = [
        offer(auction, alpha, (2, 7777_77, 10)),
        offer(auction, beta, (2, 2500_00, 20), at=MONDAY + SECOND),
        offer(auction, alpha, (2, 2500_00, 20), at=MONDAY + 2 * SECOND),
        offer(auction, gamma, (2, 8888_88, 20), at=MONDAY + 3 * SECOND),
        withdraw_offer(
            auction_id=auction.pk, unit_code="G1", actor=gamma.admin, clock=lambda: MONDAY + 4 * SECOND
        ),
    ]
    publish(auction, officer)
    return record_of(auction), {f"{v.unit.code} #{v.serial}": v.receipt for v in versions}


@pytest.fixture
def verify(tmp_path, capsys):
    def run(record, *receipts, key=None):
        words = ["verify"]
        for number, document in enumerate([record, *receipts]):
            (tmp_path / f"{number}.json").write_text(json.dumps(document, indent=1))
            words += [*(["--receipt"] if number else []), str(tmp_path / f"{number}.json")]
        return main(words + (["--key", key] if key else [])), "".join(capsys.readouterr())

    return run


def resigned(document, key=None):
    body = {name: value for name, value in document.items() if name != "signature"}
    return signing.sign(body, key) if key else keyring().sign(body)


def test_an_honest_record_verifies_and_tells_what_became_of_each_receipt(held, verify):
    record, receipts = held
    status, output = verify(record, *receipts.values(), key=keyring().public_keys[-1])
    assert status == 0
    assert output.startswith("Auction 2027-001 “Reserve for Friday”, version 1 of the results")
    assert "A1 #1 is listed, and was replaced by A1 #2" in output
    assert "A1 #2 is listed, and that offer was counted" in output
    assert "G1 #1 is listed, and was withdrawn by G1 #2" in output
    assert "G1 #2 is listed, and the unit had no offer at closure" in output


def test_a_terminal_without_the_records_letters_still_gets_the_verdict(held, tmp_path, monkeypatch):
    (tmp_path / "record.json").write_text(json.dumps(held[0]))
    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert main(["verify", str(tmp_path / "record.json")]) == 0


def test_replaced_and_withdrawn_versions_are_not_in_the_record(held):
    text = json.dumps(held[0])
    assert ("2500.00" in text, "7777.77" in text, "8888.88" in text) == (True, False, False)


def test_the_documented_format_is_enough_for_a_second_verifier(held):
    def canonical(document):
        return json.dumps(document, sort_keys=True, separators=(",", ":"), ensure_ascii=False).encode()

    record, receipts = held
    for document in (record, record["closing"], *receipts.values()):
        body = {name: value for name, value in document.items() if name != "signature"}
        key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(document["public_key"]))
        key.verify(bytes.fromhex(document["signature"]), canonical(body))
    digests = [hashlib.sha256(canonical(part)).hexdigest() for part in (*record["offers"], record["details"])]
    assert digests == [
        receipts["B1 #1"]["digest"],
        receipts["A1 #2"]["digest"],
        record["closing"]["details_digest"],
    ]


def change_price(record):
    record["offers"][0]["steps"][0]["price"] = "2499.99"


def drop_offer(record):
    del record["offers"][0]


def add_offer(record):
    record["offers"].append({**record["offers"][0], "unit": "G1"})


def backdate(record):
    record["closing"]["receipts"][2]["received_at"] = "2027-01-11T10:00:00.500000+02:00"


def date_after_gate(record):
    record["closing"]["receipts"][-1] = resigned(
        {**record["closing"]["receipts"][-1], "received_at": "2027-01-11T12:00:00+02:00"}
    )
    record["closing"] = resigned(record["closing"])


def drop_first_version(record):
    del record["closing"]["receipts"][0]
    record["closing"] = resigned(record["closing"])


def move_award(record):
    first, second = record["results"]["awards"]
    first["accepted_mw"], second["accepted_mw"] = 12, 13


def change_need(record):
    record["details"][0]["need"][1]["volume_mw"] = 24


def exclude_silently(record):
    record["results"]["exclusions"] = [{"unit": "A1", "reason": " "}]


def correct_online_offer(record):
    record["results"]["corrections"] = [{**record["offers"][0], "reason": "A slip"}]


def damage(record):
    del record["closing"]["receipts"]


TAMPERINGS = {
    change_price: "The offer of B1 was changed",
    drop_offer: "An offer was dropped: receipt B1 #1",
    add_offer: "An offer of G1 was added",
    backdate: "Receipt A1 #2: its signature doesn't hold",
    date_after_gate: "Receipt G1 #2 is dated outside the gate",
    drop_first_version: "before receipt A1 #2 have a gap",
    move_award: "The award of B1 for 2027-01-15, hour 2, at 2500.00 is 12 MW, and clearing gives 13 MW",
    change_need: "The details or their history differ",
    exclude_silently: "The ruling on A1 has no reason",
    correct_online_offer: "only a paper auction allows",
    damage: "missing or malformed",
}


def test_tampering_is_named_whether_or_not_the_record_is_signed_again(held, verify):
    for tamper, message in TAMPERINGS.items():
        record = json.loads(json.dumps(held[0]))
        tamper(record)
        for forged in (record, resigned(record)):
            status, output = verify(forged)
            assert (status, message in output) == (1, True), output
            assert ("changed after signing" in output) == (forged is record)


def test_a_record_signed_by_another_key_fails_even_with_no_key_given(held, verify):
    status, output = verify(resigned(held[0], STRANGER))
    assert (status, "The closing list: it is signed by another key" in output) == (1, True)


def test_a_wholly_forged_record_fails_against_the_operators_key_or_a_true_receipt(held, verify):
    record, receipts = held
    closing = {
        **record["closing"],
        "receipts": [resigned(r, STRANGER) for r in record["closing"]["receipts"]],
    }
    forged = resigned({**record, "closing": resigned(closing, STRANGER)}, STRANGER)
    assert "check for yourself that this key is the operator's" in verify(forged)[1]
    assert "signed by another key than the operator's" in verify(forged, key=keyring().public_keys[-1])[1]
    assert verify(forged, receipts["B1 #1"])[0] == 1


def test_a_receipt_proves_that_the_operator_left_its_offer_out(held, verify):
    record, receipts = held
    record["closing"] = resigned(
        {**record["closing"], "receipts": [r for r in record["closing"]["receipts"] if r["unit"] != "B1"]}
    )
    record["offers"] = record["offers"][1:]
    record["results"]["awards"] = [{**record["results"]["awards"][1], "accepted_mw": 20}]
    assert verify(resigned(record))[0] == 0
    status, output = verify(resigned(record), receipts["B1 #1"])
    assert (status, "B1 #1 is not in the closing list" in output) == (1, True)


def test_a_changed_receipt_proves_nothing(held, verify):
    status, output = verify(held[0], {**held[1]["B1 #1"], "received_at": "2027-01-11T10:00:00+02:00"})
    assert (status, "Your receipt B1 #1 was changed" in output) == (1, True)


def test_keys_rotated_while_the_gate_is_open_lose_nothing(officer, alpha, beta, verify, settings, tmp_path):
    keys, settings.KEYRING_PATH = keyring(), tmp_path / "keyring.json"
    keys.save(settings.KEYRING_PATH)
    auction = announced(officer)
    early = offer(auction, alpha, (1, 100, 10))
    keys.rotated().save(settings.KEYRING_PATH, overwrite=True)
    late = offer(auction, beta, (1, 100, 10), at=MONDAY + timedelta(minutes=1))
    publish(auction, officer)
    (tmp_path / "keys.json").write_bytes(api_as().get("/api/v1/keys/").content)
    assert early.receipt["public_key"] != late.receipt["public_key"]
    assert verify(record_of(auction), early.receipt, late.receipt, key=str(tmp_path / "keys.json"))[0] == 0


@pytest.mark.parametrize("document", [[], {"format": "rezerv-record/2"}, "text"])
def test_what_is_not_a_record_is_bad_input(verify, document):
    status, output = verify(document)
    assert (status, "is not in the format rezerv-record/1" in output) == (2, True)


def test_the_public_page_and_route_make_the_same_checks(held):
    record, receipts = held

    def uploads():
        receipt = SimpleUploadedFile("receipt.json", json.dumps(receipts["B1 #1"]).encode())
        return {
            "record": SimpleUploadedFile("record.json", json.dumps(record).encode()),
            "receipts": [receipt],
        }

    page = pages_as().post("/verify/", uploads()).text
    assert ("The record verifies" in page, "that offer was counted" in page) == (True, True)
    change_price(record)
    assert "The offer of B1 was changed" in pages_as().post("/verify/", uploads()).text
    assert (
        "The offer of B1 was changed" in api_as().post("/api/v1/verify/", uploads(), format="multipart").text
    )


def test_a_receipt_is_taken_as_its_pdf_too(held, beta):
    record = held[0]
    pdf = api_as(beta.admin).get(f"/api/v1/auctions/{record['auction']}/receipts/B1/1.pdf").getvalue()
    uploads = {
        "record": SimpleUploadedFile("record.json", json.dumps(record).encode()),
        "receipts": [SimpleUploadedFile("receipt.pdf", pdf)],
    }
    assert "B1 #1 is listed, and that offer was counted" in pages_as().post("/verify/", uploads).text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_record_verifies_as_windows_saves_it(held, tmp_path, encoding):
    (tmp_path / "record.json").write_text(json.dumps(held[0], ensure_ascii=False), encoding=encoding)
    assert main(["verify", str(tmp_path / "record.json")]) == 0


def large(content, *receipts):
    """JSON may end in any number of spaces."""
    files = [SimpleUploadedFile("receipt.json", json.dumps(receipt).encode()) for receipt in receipts]
    return {"record": SimpleUploadedFile("record.json", content.encode() + b" " * 2**21), "receipts": files}


def test_a_large_record_is_checked_by_a_worker_and_then_deleted(clock, held):
    record, receipts = held
    answer = api_as().post(
        "/api/v1/verify/", large(json.dumps(record, indent=1), receipts["B1 #1"]), format="multipart"
    )
    url, job = answer["Location"], Job.objects.get()
    assert (answer.status_code, api_as().get(url).status_code) == (202, 202)
    assert default_storage.exists(job.file_name)
    run_pending()
    report = api_as().get(url).json()
    assert (report["problems"], report["confirmed"][-1]) == (
        [],
        "Your receipt B1 #1 is listed, and that offer was counted.",
    )
    assert not default_storage.exists(job.file_name)
    forget_old_jobs(now=MONDAY + timedelta(hours=1))
    assert api_as().get(url).status_code == 404
    assert "Upload the record again" in pages_as().get(f"/verify/{job.pk}/").text


def test_a_workers_report_names_what_is_wrong_with_a_large_upload(held):
    record, visitor = held[0], pages_as()
    change_price(record)
    record["details"][-1]["title"] = "No\0te"
    changed, no_json = (visitor.post("/verify/", large(text)).url for text in (json.dumps(record), "{"))
    assert "Checking the record" in visitor.get(changed).text
    run_pending()
    assert all(text in visitor.get(changed).text for text in ("The offer of B1 was changed", "No te"))
    refused = visitor.get(no_json)
    assert (refused.status_code, "record.json is not JSON" in refused.text) == (400, True)


def test_only_five_large_records_wait_at_a_time(db):
    def upload():
        return api_as().post("/api/v1/verify/", large("{}"), format="multipart").status_code

    assert [upload() for _ in range(6)] == [202, 202, 202, 202, 202, 429]
    run_pending()
    assert upload() == 202
