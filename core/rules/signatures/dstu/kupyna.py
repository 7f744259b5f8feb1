"""Kupyna, the hash of DSTU 7564:2014. A state is one number, whose bytes go column by column."""

from functools import cache, reduce
from operator import getitem, xor

from core.rules.signatures.dstu.kupyna_sboxes import SBOXES

_MIX = (1, 1, 5, 1, 8, 6, 7, 4)


def _times(byte: int, factor: int) -> int:
    product = 0
    for bit in range(4):
        product ^= byte * (factor >> bit & 1)
        byte = byte << 1 ^ 0x11D * (byte >> 7)
    return product


class _Permutations:
    def __init__(self, columns: int, rounds: int) -> None:
        self.size = 8 * columns
        shifts = (0, 1, 2, 3, 4, 5, 6, 7 if columns == 8 else 11)
        mixed = [
            [sum(_times(byte, _MIX[(row - to) % 8]) << 8 * to for to in range(8)) for byte in SBOXES[row % 4]]
            for row in range(8)
        ]
        # What each byte of a state gives to the next, once substituted, shifted and mixed.
        self.tables = [
            [word << 64 * ((column + shifts[row]) % columns) for word in mixed[row]]
            for column in range(columns)
            for row in range(8)
        ]

        def by_column(words: list[int]) -> int:
            return sum(word << 64 * column for column, word in enumerate(words))

        places = [column << 4 for column in range(columns)]
        self.xored = [by_column([place ^ turn for place in places]) for turn in range(rounds)]
        self.added = [
            by_column([(place ^ turn) << 56 | 0xF0F0F0F0F0F0F3 for place in reversed(places)])
            for turn in range(rounds)
        ]
        self.top_bits = by_column([1 << 63] * columns)
        self.low_bits = by_column([(1 << 63) - 1] * columns)

    def _round(self, state: int) -> int:
        return reduce(xor, map(getitem, self.tables, state.to_bytes(self.size, "little")))

    def with_xor(self, state: int) -> int:
        for constant in self.xored:
            state = self._round(state ^ constant)
        return state

    def with_sum(self, state: int) -> int:
        low, top = self.low_bits, self.top_bits
        for constant in self.added:
            # Top bits are added apart, so that no column carries into the next.
            state = self._round((state & low) + (constant & low) ^ (state ^ constant) & top)
        return state


_permutations = cache(_Permutations)


def kupyna(message: bytes, bits: int) -> bytes:
    turns = _permutations(8, 10) if bits <= 256 else _permutations(16, 14)
    size = state = turns.size
    padded = (
        message + b"\x80" + bytes(-(len(message) + 13) % size) + (8 * len(message)).to_bytes(12, "little")
    )
    for start in range(0, len(padded), size):
        block = int.from_bytes(padded[start : start + size], "little")
        state ^= turns.with_xor(state ^ block) ^ turns.with_sum(block)
    return (turns.with_xor(state) ^ state).to_bytes(size, "little")[-bits // 8 :]
