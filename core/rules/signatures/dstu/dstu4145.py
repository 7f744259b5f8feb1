"""Verifies a signature of DSTU 4145-2002."""

from functools import lru_cache

from core.rules.signatures.dstu.curve import Curve, Point
from core.rules.signatures.dstu.field import Field

M257 = Curve(
    Field(257, (12,)),
    a=0,
    b=0x1CEF494720115657E18F938D7A7942394FF9425C1458C57861F9EEA6ADBE3BE10,
    order=0x800000000000000000000000000000006759213AF182E987D3E17714907D470D,
    base=(
        0x2A29EF207D0E9B6C55CD260B306C7E007AC491CA1B10C62334A9E8DCD8D20FB7,
        0x10686D41FF744D4449FCCF6D8EEA03102E6812C93A9D60B978B702CF156D814EF,
    ),
)
M431 = Curve(
    Field(431, (1, 3, 5)),
    a=1,
    b=0x3CE10490F6A708FC26DFE8C3D27C4F94E690134D5BFF988D8D28AAEAEDE975936C66BAC536B18AE2DC312CA493117DAA469C640CAF3,
    order=0x3FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFBA3175458009A8C0A724F02F81AA8A1FCBAF80D90C7A95110504CF,
    base=(
        0x1A62BA79D98133A16BBAE7ED9A8E03C32E0824D57AEF72F88986874E5AAE49C27BED49A2A95058068426C2171E99FD3B43C5947C857D,
        0x70B5E1E14031C1F70BBEFE96BDDE66F451754B4CA5F48DA241F331AA396B8D1839A855C1769B1EA14BA53308B5E2723724E090E02DB9,
    ),
)
CURVES = {"1.2.804.2.1.1.1.1.3.1.1.2.6": M257, "1.2.804.2.1.1.1.1.3.1.1.2.9": M431}
"""The two of the standard's ten that Ukraine's authorities use."""


def r_for(curve: Curve, digest: bytes, point: Point) -> int:
    element = int.from_bytes(digest, "little") % 2**curve.field.m or 1
    return curve.field.times(element, point[0]) % 2 ** (curve.order.bit_length() - 1)


# Every check meets the same few authorities' signatures again.
@lru_cache(maxsize=2048)
def verify(curve: Curve, key: Point, digest: bytes, r: int, s: int) -> bool:
    if not (0 < r < curve.order and 0 < s < curve.order and curve.holds(key)):
        return False
    point = curve.combine((s, curve.base), (r, key))
    return point is not None and r_for(curve, digest, point) == r
