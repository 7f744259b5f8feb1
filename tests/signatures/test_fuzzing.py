import random

import pytest

from tests.signatures import real
from tests.signatures.fuzzing import fuzz_evidence, fuzz_sample, fuzz_signature
from tests.signatures.test_forms import ACT, FORMS, NOW, TRUST

COUNTS = {
    "ecdsa-x-full": 120,
    "gost-x-long": 6,
    "asice-cades-lta": 60,
    "asice-xades-lt-ecdsa": 60,
    "pades-lt": 15,
}


@pytest.mark.parametrize("name", COUNTS)
def test_a_damaged_real_signature_is_refused_or_still_names_its_true_signers(name):
    fuzz_sample(real.SAMPLES[name], random.Random(name), COUNTS[name])


@pytest.mark.parametrize("form", ["CAdES, enveloping in BER", "XAdES, enveloping", "PAdES"])
def test_so_is_one_that_needs_no_public_data(form):
    fuzz_signature(FORMS[form], ACT, TRUST, NOW, random.Random(form), 30)


def test_damaged_lists_answers_and_certificates_are_read_or_refused():
    for file in real.paths("crl/cryptonite*", "ocsp/*", "ca/diia-ca.cer"):
        fuzz_evidence(file.read_bytes(), random.Random(file.name), 100)
