"""Throwaway DSTU 4145 keys and their certificates, for the demo, the tests and the benchmark.

Never for a real key: the arithmetic doesn't run in constant time.
"""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache, partial

from core.rules.signatures import certificates, holders, x509
from core.rules.signatures.certificates import Certificate
from core.rules.signatures.der import (
    BIT_STRING,
    BOOLEAN,
    GENERALIZED_TIME,
    OCTET_STRING,
    SEQUENCE,
    SET,
    write,
    write_integer,
    write_oid,
)
from core.rules.signatures.dstu.curve import Curve, Point
from core.rules.signatures.dstu.dstu4145 import CURVES, M257, r_for
from core.rules.signatures.hashes import GOST, KUPYNA, Content
from core.rules.signatures.schemes import DSTU_KUPYNA, DSTU_LITTLE_ENDIAN

sequence, octets = partial(write, SEQUENCE), partial(write, OCTET_STRING)
SCHEMES = {GOST: sequence(write_oid(DSTU_LITTLE_ENDIAN)), KUPYNA: sequence(write_oid(DSTU_KUPYNA))}
LONG_AGO, FAR_OFF = datetime(2020, 1, 1, tzinfo=UTC), datetime(2099, 1, 1, tzinfo=UTC)
_UTF8, _PRINTABLE = 0x0C, 0x13
_RUNG = 2**32


def instant(at: datetime) -> bytes:
    return write(GENERALIZED_TIME, f"{at.astimezone(UTC):%Y%m%d%H%M%S}Z".encode())


def attribute(oid: str, value: bytes) -> bytes:
    return sequence(write_oid(oid), write(SET, value))


@cache
def _rungs(curve: Curve) -> list[Point]:
    """The base point times each power of `_RUNG`."""
    rungs = [curve.base]
    while _RUNG ** len(rungs) < curve.order and (higher := curve.combine((_RUNG, rungs[-1]))):
        rungs.append(higher)
    return rungs


def _times_base(curve: Curve, factor: int) -> Point:
    """As a sum of short multiples, which share their doublings."""
    point = curve.combine(*((factor // _RUNG**at % _RUNG, rung) for at, rung in enumerate(_rungs(curve))))
    assert point
    return point


@dataclass(frozen=True)
class Secret:
    curve: Curve
    number: int

    @property
    def key_info(self) -> bytes:
        point = _times_base(self.curve, self.curve.order - self.number)
        [name] = [oid for oid, curve in CURVES.items() if curve == self.curve]
        packed = self.curve.compress(point).to_bytes(self.curve.field.m // 8 + 1, "little")
        algorithm = sequence(write_oid(DSTU_LITTLE_ENDIAN), sequence(write_oid(name)))
        return sequence(algorithm, write(BIT_STRING, b"\0", octets(packed)))

    def value(self, signed: bytes, hash_name: str = GOST) -> bytes:
        curve, once = self.curve, 1 + secrets.randbelow(self.curve.order - 1)
        r = r_for(curve, Content(signed).digest(hash_name), _times_base(curve, once))
        size = (curve.order.bit_length() + 7) // 8
        return r.to_bytes(size, "little") + ((once + self.number * r) % curve.order).to_bytes(size, "little")

    def endorse(self, body: bytes) -> bytes:
        """A certificate, a revocation list or an OCSP answer, from its body."""
        return sequence(body, SCHEMES[GOST], write(BIT_STRING, b"\0", octets(self.value(body))))


@dataclass(frozen=True)
class DstuKey:
    secret: Secret
    certificate: Certificate

    @property
    def der(self) -> bytes:
        return self.certificate.der


def make_authority(name: str, *, issuer: DstuKey | None = None, curve: Curve = M257) -> DstuKey:
    extensions = {
        certificates.CONSTRAINTS: sequence(write(BOOLEAN, b"\xff")),
        certificates.KEY_USAGE: write(BIT_STRING, b"\x01\x06"),
    }
    return _certify({x509.COMMON_NAME: name}, extensions, issuer, curve=curve)


def make_service(name: str, purpose: str, *, issuer: DstuKey, until: datetime = FAR_OFF) -> DstuKey:
    return _certify(
        {x509.COMMON_NAME: name}, {certificates.PURPOSES: sequence(write_oid(purpose))}, issuer, until
    )


def make_signer(
    name: str,
    *,
    issuer: DstuKey,
    edrpou: str = "",
    rnokpp: str = "",
    position: str = "",
    is_seal: bool = False,
    until: datetime = FAR_OFF,
) -> DstuKey:
    codes = {holders.EDRPOU: edrpou, holders.RNOKPP: rnokpp}
    extensions = {
        certificates.KEY_USAGE: write(BIT_STRING, b"\x06\xc0"),
        certificates.STATEMENTS: sequence(sequence(write_oid(certificates.QUALIFIED[0]))),
        holders.ATTRIBUTES: sequence(
            *(attribute(oid, write(_PRINTABLE, code.encode())) for oid, code in codes.items())
        ),
    }
    if is_seal:
        extensions[certificates.PURPOSES] = sequence(write_oid(certificates.SEAL))
    return _certify({x509.COMMON_NAME: name, x509.TITLE: position}, extensions, issuer, until)


def _certify(
    names: Mapping[str, str],
    extensions: Mapping[str, bytes],
    issuer: DstuKey | None,
    until: datetime = FAR_OFF,
    curve: Curve = M257,
) -> DstuKey:
    secret = Secret(curve, 1 + secrets.randbelow(curve.order - 1))
    subject = sequence(
        *(
            write(SET, sequence(write_oid(oid), write(_UTF8, text.encode())))
            for oid, text in names.items()
            if text
        )
    )
    body = sequence(
        write(0xA0, write_integer(2)),
        write_integer(secrets.randbits(120)),
        SCHEMES[GOST],
        issuer.certificate.subject_der if issuer else subject,
        sequence(instant(LONG_AGO), instant(until)),
        subject,
        secret.key_info,
        write(
            0xA3, sequence(*(sequence(write_oid(oid), octets(value)) for oid, value in extensions.items()))
        ),
    )
    return DstuKey(secret, Certificate((issuer.secret if issuer else secret).endorse(body)))
