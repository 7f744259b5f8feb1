"""Whether a public key made a signature."""

from functools import lru_cache
from typing import NamedTuple

from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.serialization import load_der_public_key

from core.rules.signatures import der, schemes
from core.rules.signatures.dstu import dstu4145
from core.rules.signatures.dstu.curve import Curve, Point
from core.rules.signatures.dstu.gost34311 import DKE_1, gost34311
from core.rules.signatures.hashes import GOST, Content
from core.rules.signatures.schemes import DSTU_4145, ECDSA, RSA, Scheme

_FEWEST_BITS = {RSA: 2048, ECDSA: 224}


class DstuKey(NamedTuple):
    curve: Curve
    point: Point
    sbox: bytes


def family_of(key_info: bytes) -> str:
    """Empty for a kind of key that can't be used."""
    oid = der.load(key_info)[0][0].oid
    if oid.startswith("1.2.804.2.1.1.1.1.3."):
        return DSTU_4145
    return {schemes.RSA_KEY: RSA, schemes.RSA_PSS: RSA, schemes.EC_KEY: ECDSA}.get(oid, "")


@lru_cache(maxsize=1024)
def dstu_key(key_info: bytes) -> DstuKey:
    """Raises ValueError unless it is a point of the right order on one of the two curves in use."""
    algorithm, key = der.load(key_info)
    definition, *rest = algorithm[1]

    def number(node: der.Node) -> int:
        return int.from_bytes(node.octets, "big" if algorithm[0].oid == schemes.DSTU_BIG_ENDIAN else "little")

    if definition.tag == der.OID:
        curve = dstu4145.CURVES.get(definition.oid)
    else:
        field, a, b, order, base = definition
        powers = [field[1]] if field[1].tag == der.INTEGER else field[1]
        modulus = field[0].integer, tuple(sorted(power.integer for power in powers))
        given = (*modulus, a.integer, number(b), order.integer, number(base))
        curve = next((each for each in dstu4145.CURVES.values() if _parameters(each) == given), None)
    sbox = rest[0].octets if rest else DKE_1
    if curve is None or len(sbox) != len(DKE_1):
        raise ValueError("not a standard curve")
    return DstuKey(curve, curve.expand(number(der.load(key.bits))), sbox)


def _parameters(curve: Curve) -> tuple[object, ...]:
    return curve.field.m, curve.field.middle_terms, curve.a, curve.b, curve.order, curve.compress(curve.base)


def is_signed_by(key_info: bytes, scheme: Scheme, signed: Content, value: bytes) -> bool:
    """`key_info` is a certificate's SubjectPublicKeyInfo. A weak or unusable key has signed nothing."""
    try:
        if not scheme.is_accepted or family_of(key_info) != scheme.family:
            return False
        verify = _national if scheme.family == DSTU_4145 else _international
        return verify(key_info, scheme, signed, value)
    except (*der.MALFORMED, InvalidSignature, UnsupportedAlgorithm):
        return False


def _national(key_info: bytes, scheme: Scheme, signed: Content, value: bytes) -> bool:
    curve, point, sbox = dstu_key(key_info)
    is_wrapped = len(value) > 2 * ((curve.order.bit_length() + 7) // 8)
    if is_wrapped and value[:2] == bytes([der.OCTET_STRING, len(value) - 2]):
        value = value[2:]
    if len(value) % 2:
        return False
    s, r = divmod(int.from_bytes(value, "big" if scheme.is_big_endian else "little"), 2 ** (4 * len(value)))
    has_own_sbox = scheme.hash == GOST and sbox != DKE_1
    digest = gost34311(signed.data, sbox) if has_own_sbox else signed.digest(scheme.hash)
    return max(r, s) < curve.order and dstu4145.verify(curve, point, digest, r, s)


def _international(key_info: bytes, scheme: Scheme, signed: Content, value: bytes) -> bool:
    key = load_der_public_key(key_info)
    if not scheme.hash.startswith("SHA-") or not isinstance(
        key, rsa.RSAPublicKey | ec.EllipticCurvePublicKey
    ):
        return False
    algorithm = getattr(hashes, scheme.hash.replace("-", ""))()
    if isinstance(key, rsa.RSAPublicKey):
        fill = padding.PSS(padding.MGF1(algorithm), padding.PSS.AUTO) if scheme.is_pss else padding.PKCS1v15()
        key.verify(value, signed.data, fill, algorithm)
    else:
        key.verify(value, signed.data, ec.ECDSA(algorithm))
    return key.key_size >= _FEWEST_BITS[scheme.family]
