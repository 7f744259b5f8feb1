"""Damages real and made files at random. A longer run: python -m tests.signatures.fuzzing SEED COUNT"""

import json
import logging
import random
import sys
from contextlib import suppress
from datetime import UTC, datetime
from io import BytesIO
from zipfile import ZipFile

from core.rules.refusals import Refusal
from core.rules.signatures.certificates import read_certificates
from core.rules.signatures.check import check
from core.rules.signatures.hashes import Content
from core.rules.signatures.holders import holder_of
from core.rules.signatures.revocation import read_source
from tests.signatures import real

_TELLING = b'\x00\x01\x02\x04\x06\x17\x30\x31\x7f\x80\x81\x84\xa0\xa1\xa3\xff<>/"=9 R'


def damaged(content, chance):
    if content.startswith(b"PK") and chance.random() < 0.7:
        with ZipFile(BytesIO(content)) as original, ZipFile(packed := BytesIO(), "w") as archive:
            chosen = chance.choice(original.namelist())
            for name in original.namelist():
                archive.writestr(
                    name, damaged(original.read(name), chance) if name == chosen else original.read(name)
                )
        return packed.getvalue()
    changed = bytearray(content)
    for _change in range(chance.choice([1, 1, 1, 2, 5])):
        at, other = (chance.randrange(len(changed) or 1) for _twice in range(2))
        size = chance.choice([1, 2, 20, 300])
        changed[at : at + chance.choice([0, 1, 1, 1, 1, 1, 1, size])] = chance.choice(
            [bytes([chance.choice(_TELLING)])] * 4
            + [chance.randbytes(1)] * 3
            + [b"", changed[other : other + size]]
        )
    return bytes(changed)


def fuzz_signature(content, document, trust, at, chance, count):
    """A damaged file is refused, or fails, or is still by the same signers and on the same document."""

    def checked(content):
        return check(content, document=document and Content(document), trust=trust, at=at)

    holders = {signer.holder for signer in checked(content).signers}
    for _turn in range(count):
        with suppress(Refusal):
            report = checked(damaged(content, chance))
            json.dumps(report.as_json())
            assert not report.is_valid or {signer.holder for signer in report.signers} <= holders


def fuzz_sample(sample, chance, count):
    document = sample.document and real.path(sample.document).read_bytes()
    at = datetime.fromisoformat(sample.day).replace(tzinfo=UTC)
    fuzz_signature(sample.content, document, real.trusting(*sample.trust), at, chance, count)


def fuzz_evidence(content, chance, count):
    for _turn in range(count):
        changed = damaged(content, chance)
        with suppress(Refusal):
            read_source(changed, name="")
        with suppress(Refusal):
            for certificate in read_certificates(changed):
                holder_of(certificate), certificate.ocsp_addresses(), certificate.list_addresses()


if __name__ == "__main__":
    logging.disable()
    chance, count = random.Random(int(sys.argv[1])), int(sys.argv[2])
    for sample in real.SAMPLES.values():
        fuzz_sample(sample, chance, count)
    for file in real.paths("crl/*", "ocsp/*", "ca/*.cer"):
        fuzz_evidence(file.read_bytes(), chance, count)
