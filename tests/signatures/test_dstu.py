import json
import random
import shutil
import subprocess
from pathlib import Path

import pytest

from config.demo.keys import Secret
from core.rules.signatures import der
from core.rules.signatures.certificates import read_certificates
from core.rules.signatures.dstu.curve import Curve
from core.rules.signatures.dstu.dstu4145 import CURVES, M257, M431, verify
from core.rules.signatures.dstu.field import Field
from core.rules.signatures.dstu.gost34311 import DKE_1
from core.rules.signatures.dstu.kupyna import kupyna
from core.rules.signatures.hashes import GOST, NATIONAL, Content
from core.rules.signatures.keys import dstu_key, is_signed_by
from core.rules.signatures.schemes import DSTU_4145, Scheme
from tests.signatures import real

BOUNCY_CASTLE = Path("/usr/share/java/bcprov.jar")
SECRET, SCHEME = Secret(M257, 12345), Scheme(DSTU_4145, GOST)


def vector(name):
    return json.loads(real.path(f"vectors/{name}.json").read_text())


def test_the_hashes_give_the_known_answers():
    for case in vector("bouncycastle-hashes"):
        content = Content(bytes(number % 256 for number in range(case["length"])))
        expected = [case[name] for name in ("gost34311_dke1", "kupyna256", "kupyna384", "kupyna512")]
        assert [content.digest(name).hex() for name in NATIONAL] == expected
    for bits in (256, 512):
        for case in vector(f"kupyna-{bits}")["cases"]:
            assert kupyna(bytes.fromhex(case["message_hex"]), bits) == bytes.fromhex(case["hash_hex"])


def test_the_standards_own_example_verifies():
    example = vector("gf2m163")
    base, key, (r, s) = (
        tuple(int(number, 16) for number in example[name].values())
        for name in ("base_point", "public_key_q", "signature")
    )
    curve = Curve(Field(163, (3, 6, 7)), 1, int(example["curve"]["b"], 16), int(example["order_n"], 16), base)
    digest = bytes.fromhex(example["hash_h_of_t"])[::-1]
    assert (verify(curve, key, digest, r, s), verify(curve, key, digest, r, s + 1)) == (True, False)


def test_it_agrees_with_bouncy_castle_on_seeded_keys_and_messages():
    if not (shutil.which("javac") and BOUNCY_CASTLE.exists()):
        pytest.skip("needs a JDK and libbcprov-java")
    oracle = ["java", "-cp", BOUNCY_CASTLE, Path(__file__).with_name("Dstu4145Oracle.java")]
    printed = subprocess.run(
        [*oracle, "4145", "16", DKE_1.hex(), *CURVES], capture_output=True, text=True, check=True
    )
    lines, chance = printed.stdout.splitlines(), random.Random(4145)
    assert len(lines) == 16
    for name, hash_name, message, expected, *numbers in (line.split(",") for line in lines):
        curve, (packed, x, y, r, s) = CURVES[name], (int(number, 16) for number in numbers)
        digest = Content(bytes.fromhex(message)).digest(hash_name)
        assert (digest.hex(), curve.expand(packed), curve.compress((x, y))) == (expected, (x, y), packed)
        assert verify(curve, (x, y), digest, r, s)
        assert not verify(curve, (x, y), digest, r, s ^ 1 << chance.randrange(250))


@pytest.mark.parametrize("curve", [M257, M431], ids=["257", "431"])
def test_only_points_of_the_base_points_order_are_keys(curve):
    """The test by traces, against the definition."""
    field, chance, verdicts = curve.field, random.Random(curve.field.m), []
    while len(verdicts) < 10:
        x = chance.getrandbits(field.m)
        right = x ^ curve.a ^ field.times(curve.b, field.inverse(field.square(x)))
        if field.trace(right) == 0:
            point = x, field.times(x, field.half_trace(right))
            verdicts.append(curve.combine((curve.order, point)) is None)
            assert curve.holds(point) == verdicts[-1]
            assert not curve.holds((x, point[1] ^ 1))
    assert set(verdicts) == {True, False}


def test_the_point_of_order_two_and_numbers_outside_the_field_are_no_keys():
    root = M257.b
    for _turn in range(256):
        root = M257.field.square(root)
    assert (M257.combine((2, (0, root))), M257.holds((0, root))) == (None, False)
    for packed in (0, 1, 2**257 + M257.compress(M257.base)):
        with pytest.raises(ValueError, match=r"inverse|field|curve"):
            M257.expand(packed)


def test_r_and_s_must_be_in_range():
    value, key = SECRET.value(b"act"), dstu_key(SECRET.key_info).point
    r, s = (int.from_bytes(half, "little") for half in (value[:32], value[32:]))
    digest, order = Content(b"act").digest(GOST), M257.order
    assert verify(M257, key, digest, r, s)
    # With s + n the arithmetic would come out right.
    for wrong in [(r, s + order), (r + order, s), (r, s - order), (0, s), (r, 0), (order, s), (r, order)]:
        assert not verify(M257, key, digest, *wrong)


def test_a_value_may_be_wrapped_or_big_endian():
    value, content = SECRET.value(b"act"), Content(b"act")
    assert is_signed_by(SECRET.key_info, SCHEME, content, der.write(der.OCTET_STRING, value))
    assert is_signed_by(SECRET.key_info, Scheme(DSTU_4145, GOST, is_big_endian=True), content, value[::-1])
    assert not is_signed_by(SECRET.key_info, SCHEME, content, value[::-1])


def test_an_explicit_curve_must_be_a_standard_one():
    [certificate] = read_certificates(real.path("xades/signer-2026.cer").read_bytes())
    assert dstu_key(certificate.key_info).curve == M257
    for number in (M257.b, M257.compress(M257.base)):
        changed = certificate.key_info.replace(
            number.to_bytes(33, "little"), (number ^ 2).to_bytes(33, "little")
        )
        with pytest.raises(ValueError, match="not a standard curve"):
            dstu_key(changed)
