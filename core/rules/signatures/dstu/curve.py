"""The curve y² + xy = x³ + ax² + b over a binary field, with a of 0 or 1."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import zip_longest

from core.rules.signatures.dstu.field import Field

Point = tuple[int, int]
_Projective = tuple[int, int, int]
"""López–Dahab coordinates: x = X/Z and y = Y/Z²."""
_INFINITY = (1, 0, 0)


def _sparse_digits(number: int) -> list[int]:
    """Binary digits from the lowest, odd from −7 to 7 or else zero, of which four in five are zero."""
    digits = []
    while number:
        digits.append((number + 8) % 16 - 8 if number & 1 else 0)
        number = (number - digits[-1]) >> 1
    return digits


@dataclass(frozen=True)
class Curve:
    field: Field
    a: int
    b: int
    order: int
    base: Point

    def holds(self, point: Point) -> bool:
        """Whether the point is on the curve and has the base point's order."""
        field, (x, y) = self.field, point
        if not x or (x | y) >> field.m:
            return False
        if field.times(y, y ^ x) != field.times(field.square(x), x ^ self.a) ^ self.b:
            return False
        # The cofactor is 2 where a = 1, and 4 where a = 0. So the points of prime order are those that can be
        # halved once, or twice, which their traces tell sooner than a multiplication by the order would.
        if field.trace(x) != self.a:
            return False
        return self.a == 1 or field.trace(y ^ field.times(field.half_trace(x), x)) == 0

    def compress(self, point: Point) -> int:
        x, y = point
        return x & ~1 | self.field.trace(self.field.times(y, self.field.inverse(x)))

    def expand(self, compressed: int) -> Point:
        """Sections 6.9 and 6.10 of the standard: the lowest bit is the trace of y/x."""
        field = self.field
        if compressed >> field.m:
            raise ValueError("not an element of the field")
        x = compressed ^ field.trace(compressed) ^ self.a
        slope = field.half_trace(x ^ self.a ^ field.times(self.b, field.inverse(field.square(x))))
        point = x, field.times(x, slope ^ field.trace(slope) ^ compressed & 1)
        if not self.holds(point):
            raise ValueError("off the curve, or of another order")
        return point

    def combine(self, *terms: tuple[int, Point]) -> Point | None:
        """The sum of the multiples; None at infinity."""
        tables, total = [self._odd_multiples(point) for _factor, point in terms], _INFINITY
        columns = zip_longest(*(_sparse_digits(factor) for factor, _point in terms), fillvalue=0)
        for digits in reversed(list(columns)):
            total = self._double(total)
            for table, digit in zip(tables, digits, strict=True):
                if digit and (multiple := table[abs(digit) // 2]):
                    x, y = multiple
                    total = self._add(total, (x, y if digit > 0 else x ^ y))
        return self._affine(total)

    @lru_cache(maxsize=64)  # noqa: B019 - curves are constants
    def _odd_multiples(self, point: Point) -> list[Point | None]:
        multiples = [(*point, 1)]
        for _next in range(3):
            multiples.append(self._add(self._add(multiples[-1], point), point))
        return [self._affine(multiple) for multiple in multiples]

    def _affine(self, point: _Projective) -> Point | None:
        field, (x, y, z) = self.field, point
        if not z:
            return None
        inverse = field.inverse(z)
        return field.times(x, inverse), field.times(y, field.square(inverse))

    def _double(self, point: _Projective) -> _Projective:
        times, square, (x, y, z) = self.field.times, self.field.square, point
        xx, zz = square(x), square(z)
        bz4 = times(self.b, square(zz))
        new_x, new_z = square(xx) ^ bz4, times(xx, zz)
        return new_x, times(bz4, new_z) ^ times(new_x, self.a * new_z ^ square(y) ^ bz4), new_z

    def _add(self, point: _Projective, other: Point) -> _Projective:
        times, square, (x, y, z), (other_x, other_y) = self.field.times, self.field.square, point, other
        if not z:
            return (*other, 1)
        zz = square(z)
        rise, run = times(other_y, zz) ^ y, times(other_x, z) ^ x
        if not run:
            return _INFINITY if rise else self._double((*other, 1))
        scale = times(z, run)
        new_z, cross = square(scale), times(rise, scale)
        new_x = square(rise) ^ times(square(run), scale ^ self.a * zz) ^ cross
        new_y = times(cross ^ new_z, new_x ^ times(other_x, new_z)) ^ times(other_x ^ other_y, square(new_z))
        return new_x, new_y, new_z
