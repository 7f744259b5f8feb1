import json
import random
import subprocess
import sys
from datetime import UTC, datetime
from io import BytesIO
from zipfile import ZipFile

import pytest

from config.cli import main
from core.rules.refusals import Refusal
from core.rules.signatures import der, ocsp, stamps
from core.rules.signatures.certificates import read_certificates
from core.rules.signatures.crl import RevocationList
from core.rules.signatures.effort import Effort
from core.rules.signatures.forms.envelope import Stamp
from core.rules.signatures.forms.reader import read_envelope
from core.rules.signatures.hashes import Content
from core.rules.signatures.keys import dstu_key
from core.rules.signatures.trust import Chains, Trust
from tests.signatures import real
from tests.signatures.real import SAMPLES, XADES, problems

# As `rezerv` does, and then it says whether Django was loaded.
COMMAND = "import sys; from config.cli import main; status = main(); sys.exit(9 if 'django' in sys.modules else status)"
VALID = [name for name, sample in SAMPLES.items() if not sample.problems]


def arguments(sample):
    document = ["--document", real.path(sample.document)] if sample.document else []
    trust = [word for file in real.paths(*sample.trust) for word in ("--trust", file)]
    return [
        "check-signature",
        *map(str, [real.path(sample.name), *document, *trust]),
        "--at",
        f"{sample.day}T12:00Z",
    ]


def test_the_table_has_every_sample():
    files = real.paths("*/*.p7s", "xades/czo*", "containers/*.asic?", "containers/*.sce", "containers/*.pdf")
    assert sorted(files) == sorted(real.path(sample.name) for sample in SAMPLES.values())


@pytest.mark.processes
@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_gives_its_verdict_through_the_command_in_a_fresh_process(name):
    sample = SAMPLES[name]
    done = subprocess.run(
        [sys.executable, "-c", COMMAND, *arguments(sample)], capture_output=True, check=False
    )
    signers = json.loads(done.stdout)["signers"]
    assert done.returncode == (1 if sample.problems else 0), done.stderr
    assert tuple(problem["code"] for signer in signers for problem in signer["problems"]) == sample.problems
    assert tuple(signer["revocation"] for signer in signers) == sample.revocation
    assert {signer["edrpou"] for signer in signers} == {"11111111" if name == "test-2016" else ""}


def test_the_command_names_the_signer_and_what_is_only_noted(capsys):
    assert main(arguments(SAMPLES["asics-cades-b"])) == 0
    [signer] = json.loads(capsys.readouterr().out)["signers"]
    assert (signer["name"], signer["is_qualified"], signer["notes"][-1]["code"]) == (
        "good-user",
        False,
        "not_qualified",
    )


@pytest.mark.parametrize(
    ("signature", "trust", "cause"),
    [
        ("docs/fox.txt", "ca/diia-ca.cer", "not a signature in any known form"),
        ("ca/diia-ca.cer", "ca/diia-ca.cer", "is a certificate"),
        ("ca/CACertificates.Test.p7b", "ca/diia-ca.cer", "bundle of certificates"),
        ("tsp/czo-test-gost.tst", "ca/diia-ca.cer", "is a time stamp"),
        ("uapki/3da-detached.p7s", "ca/diia-ca.cer", "is detached"),
        ("czo/gost-bes.p7s", "czo/gost-x-full.p7s", "gost-x-full.p7s: The file is neither"),
        ("none.p7s", "ca/diia-ca.cer", "Can't read"),
    ],
)
def test_the_command_exits_with_2_and_the_cause_for_bad_input(signature, trust, cause, capsys):
    assert main(["check-signature", str(real.path(signature)), "--trust", str(real.path(trust))]) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize("name", [name for name in VALID if "-c" not in name[-2:] and "full" not in name])
def test_no_sample_passes_for_another_document(name):
    assert set(problems(SAMPLES[name].check(document=b"Test\r\n "))) == {"other_file"}


def test_no_sample_passes_under_other_authorities():
    national = real.trusting(*real.NATIONAL)
    for name in ("gost-x-full", "rsa-x-full", "asice-xades-lt-ecdsa", "pades-lt"):
        assert problems(SAMPLES[name].check(trust=national)) == ["untrusted_signature"]


@pytest.mark.parametrize("kind", ["gost", "kupyna", "rsa", "ecdsa"])
def test_only_a_stamp_on_the_signature_outlives_the_certificate(kind):
    assert problems(SAMPLES[f"{kind}-t"].check(day="2040-01-01")) == []
    assert problems(SAMPLES[f"{kind}-bes"].check(day="2026-03-05")) == ["certificate_expired"]
    assert problems(SAMPLES[f"{kind}-t"].check(day="2024-03-01")) == ["certificate_expired"]


def fails(sample, content, trust):
    try:
        return problems(sample.check(content, trust=trust)) != list(sample.problems)
    except Refusal:
        return True


def flipped(content, place):
    return content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :]


@pytest.mark.parametrize(
    ("name", "step"),
    [("ecdsa-t", 7), ("rsa-bes", 29), ("gost-bes", 401), ("kupyna-t", 409), ("3da-bes", 211)],
)
def test_a_change_to_a_signed_byte_of_cades_fails(name, step):
    sample, trust = SAMPLES[name], real.trusting(*SAMPLES[name].trust)
    envelope = read_envelope(sample.content, None)
    [signed] = envelope.signatures
    for part in (signed.covers[0].data, signed.signed.data[1:], signed.value, envelope.certificates[0].der):
        start = sample.content.index(part)
        for place in {*range(start, start + len(part), step), start + len(part) - 1}:
            assert fails(sample, flipped(sample.content, place), trust), place


def test_a_change_to_a_signed_byte_of_xades_fails():
    content, trust = XADES.content, real.trusting(*XADES.trust)
    for tag in (b"ds:SignedInfo", b"xades:SignedProperties", b"ds:SignatureValue"):
        for place in range(content.index(b"<" + tag), content.index(b"</" + tag), 83):
            assert fails(XADES, flipped(content, place), trust), place


def test_a_change_to_a_signed_byte_of_pades_fails():
    sample = SAMPLES["pades-lt"]
    covered, trust = (
        read_envelope(sample.content, None).signatures[0].covers[0].data,
        real.trusting(*sample.trust),
    )
    before = sample.content.index(b"/Contents <") + len(b"/Contents ")
    after = sample.content.index(b">", before) + 1
    places = [*range(before), *range(after, after + len(covered) - before)]
    for place in random.Random(1).sample(places, 40):
        assert fails(sample, flipped(sample.content, place), trust), place


@pytest.mark.parametrize("name", [name for name in VALID if name.startswith("asic")])
def test_a_change_to_any_document_or_manifest_in_a_container_fails(name):
    sample = SAMPLES[name]._replace(document=None)
    with ZipFile(BytesIO(sample.content)) as original:
        files = {path: original.read(path) for path in original.namelist()}
    for changed in [None, *(path for path in files if path.startswith(("test", "META-INF/ASiCManifest")))]:
        with ZipFile(packed := BytesIO(), "w") as archive:
            for path, content in files.items():
                archive.writestr(path, content + b" " * (path == changed))
        assert set(problems(sample.check(packed.getvalue()))) == ({"wrong_digest"} if changed else set())


def test_the_national_bundle_is_read_whole():
    certificates = read_certificates(real.path(real.NATIONAL[0]).read_bytes())
    national = [each for each in certificates if each.family == "DSTU 4145"]
    assert (len(certificates), len(national)) == (484, 345)
    trust = real.trusting(*real.NATIONAL)
    # The two with big-endian keys, and a sample of the rest.
    odd = [each for each in national if der.load(each.key_info)[0][0].oid.endswith("3.1.1.1.1")]
    assert len(odd) == 2
    for each in [*odd, *national[::30]]:
        assert dstu_key(each.key_info).curve.field.m in (257, 431)
        assert any(
            each.endorsement.is_by(issuer.key_info)
            for issuer in trust.issuers(each.issuer, each.issuer_key_id)
        )


def chains():
    return Chains(real.trusting("ca/*"), (), Effort(most_hashed_mb=1))


def test_real_revocation_lists_verify_and_pair_up():
    known, lists = chains(), {file.stem: RevocationList(file.read_bytes()) for file in real.paths("crl/*")}
    for name, each in lists.items():
        assert any(
            each.is_by(issuer, known) for issuer in known.trust.issuers(each.issuer, each.issuer_key_id)
        ), name
        assert each.is_delta == name.endswith("delta")
    assert lists["czo-2016-delta"].follows(lists["czo-2016-full"])
    listed = list(der.load(lists["czo-2016-full"].der)[0][5])
    assert lists["czo-2016-full"].count() == len(listed)
    assert lists["czo-2016-full"].find(listed[-1][0].integer).revoked_at == listed[-1][1].time
    assert lists["czo-2016-full"].find(listed[-1][0].integer + 2**200) is None


def test_real_ocsp_answers_verify():
    known = chains()
    for name, is_revoked in (("cryptonite-revoked", True), ("czo-test-good.basic", False)):
        answer = ocsp.Answer(real.path(f"ocsp/{name}.der").read_bytes())
        assert any(answer.endorsement.is_by(each.key_info) for each in answer.certificates)
        assert any(entry.revoked_at for entry in answer.entries) == is_revoked
    assert any(
        answer.signer_for(each, known)
        for each in known.known
        if each.subject == answer.certificates[0].issuer
    )


@pytest.mark.parametrize("name", ["gost-x-long", "ecdsa-x-long"])
def test_our_ocsp_question_names_a_certificate_as_the_states_own_answer_does(name):
    envelope = read_envelope(SAMPLES[name].content, None)
    signer, issuer = envelope.certificates[:2]
    _algorithm, *ours = der.load(ocsp.certificate_id(signer, issuer))
    assert b"".join(part.raw for part in ours) in envelope.answers[0]


def test_real_time_stamps_match():
    token = stamps.read_token(Stamp(real.path("tsp/czo-test-gost.tst").read_bytes(), Content(b""), True))
    service = next(filter(token.signed.is_signer, token.envelope.certificates))
    assert stamps.is_signed(token.signed, service, chains())
    # The XAdES sample's service isn't here to be trusted, so it is taken from the token itself.
    [stamp] = read_envelope(XADES.content, Content(b"")).signatures[0].stamps
    services = stamps.read_token(stamp).envelope.certificates
    [signer] = XADES.check(trust=Trust(services)).signers
    assert signer.stamped_at.date() == datetime(2026, 4, 27, tzinfo=UTC).date()
