"""GF(2^m) in a polynomial basis, for odd m. An element is the number whose bits are its coefficients."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Field:
    m: int
    middle_terms: tuple[int, ...]
    """The modulus is x^m + 1, and x to each of these powers."""

    def _reduce(self, value: int) -> int:
        while excess := value >> self.m:
            value ^= excess << self.m ^ excess
            for power in self.middle_terms:
                value ^= excess << power
        return value

    def times(self, left: int, right: int) -> int:
        multiples = [0, left, left << 1, left << 1 ^ left]
        for shifted in (left << 2, left << 3):
            multiples += [shifted ^ multiple for multiple in multiples]
        product = 0
        for byte in right.to_bytes(self.m // 8 + 1):
            product = (product << 4 ^ multiples[byte >> 4]) << 4 ^ multiples[byte & 15]
        return self._reduce(product)

    def square(self, value: int) -> int:
        # Squaring puts a zero between the bits, and so does reading them in base 4.
        return self._reduce(int(f"{value:b}", 4))

    def inverse(self, value: int) -> int:
        if not value:
            raise ValueError("zero has no inverse")
        other = sum(1 << power for power in (self.m, *self.middle_terms, 0))
        factor, other_factor = 1, 0
        while value != 1:
            if value.bit_length() < other.bit_length():
                value, other, factor, other_factor = other, value, other_factor, factor
            shift = value.bit_length() - other.bit_length()
            value, factor = value ^ other << shift, factor ^ other_factor << shift
        return factor

    def trace(self, value: int) -> int:
        half = self.half_trace(value)
        return self.square(half) ^ half ^ value

    def half_trace(self, value: int) -> int:
        """The z with z² + z = value + trace(value)."""
        total = value
        for _step in range(self.m // 2):
            total = self.square(self.square(total)) ^ value
        return total
