"""Makes CAdES signatures with throwaway keys, as a party's own tool and its authority's services would."""

from collections.abc import Callable, Sequence
from datetime import datetime

from config.demo.keys import (
    SCHEMES,
    DstuKey,
    attribute,
    instant,
    make_authority,
    make_service,
    octets,
    sequence,
)
from core.rules.signatures import ocsp
from core.rules.signatures.certificates import OCSP_SIGNING, SIGNED_DATA, TIME_STAMPING
from core.rules.signatures.der import SET, write, write_integer, write_oid
from core.rules.signatures.dstu.curve import Curve
from core.rules.signatures.dstu.dstu4145 import M257
from core.rules.signatures.forms import cades
from core.rules.signatures.hashes import GOST, OIDS, Content

_EXAMPLE_POLICY = "2.999.1"


def sign(
    document: Content,
    *keys: DstuKey,
    hash_name: str = GOST,
    detached: bool = True,
    holds: str = cades.DATA,
    signed: Sequence[bytes] = (),
    unsigned: Callable[[DstuKey, bytes], Sequence[bytes]] = lambda _key, _value: (),
) -> bytes:
    """`signed` are further attributes, and `unsigned` gives those that follow from a key's signature."""
    algorithm, digest, infos = sequence(write_oid(OIDS[hash_name])), document.digest(hash_name), []
    for key in keys:
        certificate = key.certificate
        named = sequence(sequence(sequence(algorithm, octets(certificate.content.digest(hash_name)))))
        attributes = [
            attribute(cades.CONTENT_TYPE, write_oid(holds)),
            attribute(cades.DIGEST, octets(digest)),
            attribute(cades.CERTIFICATE_V2, named),
            *signed,
        ]
        value = key.secret.value(write(SET, *attributes), hash_name)
        identifier = sequence(certificate.issuer_der, write_integer(certificate.serial))
        fields = [
            write_integer(1),
            identifier,
            algorithm,
            write(0xA0, *attributes),
            SCHEMES[hash_name],
            octets(value),
        ]
        later = unsigned(key, value)
        infos.append(sequence(*fields, write(0xA1, *later) if later else b""))
    enclosed = sequence(write_oid(holds), b"" if detached else write(0xA0, octets(document.data)))
    carried = write(0xA0, *(key.der for key in keys))
    body = sequence(write_integer(1), write(SET, algorithm), enclosed, carried, write(SET, *infos))
    return sequence(write_oid(SIGNED_DATA), write(0xA0, body))


def stamp(stamped: Content, clock: DstuKey, at: datetime) -> bytes:
    imprint = sequence(sequence(write_oid(OIDS[GOST])), octets(stamped.digest(GOST)))
    info = sequence(write_integer(1), write_oid(_EXAMPLE_POLICY), imprint, write_integer(1), instant(at))
    return sign(Content(info), clock, detached=False, holds=cades.STAMP_INFO)


class Authority:
    """Shaped as the national ones are: the root issues the authority and its clock, and the authority its responder."""

    def __init__(self, name: str, *, root_curve: Curve = M257) -> None:
        self.root = make_authority(f"{name}, root", curve=root_curve)
        self.key = make_authority(name, issuer=self.root)
        self.clock = make_service(f"{name}, TSP", TIME_STAMPING, issuer=self.root)
        self.responder = make_service(f"{name}, OCSP", OCSP_SIGNING, issuer=self.key)

    @property
    def bundle(self) -> bytes:
        carried = write(0xA0, *(key.der for key in (self.root, self.key, self.clock, self.responder)))
        body = sequence(write_integer(1), write(SET), sequence(write_oid(cades.DATA)), carried, write(SET))
        return sequence(write_oid(SIGNED_DATA), write(0xA0, body))

    def says_good(self, key: DstuKey, at: datetime) -> bytes:
        entry = sequence(ocsp.certificate_id(key.certificate, self.key.certificate), write(0x80), instant(at))
        responder = write(0xA1, self.responder.certificate.subject_der)
        return self.responder.secret.endorse(sequence(responder, instant(at), sequence(entry)))

    def sign_x_long(
        self, document: Content, *keys: DstuKey, at: datetime, hash_name: str = GOST, detached: bool = True
    ) -> bytes:
        def evidence(key: DstuKey, value: bytes) -> list[bytes]:
            return [
                attribute(cades.SIGNATURE_STAMP, stamp(Content(value), self.clock, at)),
                attribute(cades.CERTIFICATES, sequence(self.key.der, self.root.der)),
                attribute(cades.REVOCATIONS, sequence(write(0xA1, sequence(self.says_good(key, at))))),
            ]

        signed = [attribute(cades.CONTENT_STAMP, stamp(document, self.clock, at))]
        return sign(document, *keys, hash_name=hash_name, detached=detached, signed=signed, unsigned=evidence)
