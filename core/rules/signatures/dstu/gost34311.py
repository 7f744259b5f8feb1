"""The hash of GOST 34.311-95, with a starting value of zero. Blocks are little-endian numbers."""

from functools import cache, lru_cache, reduce
from operator import getitem, itemgetter, xor
from struct import Struct

DKE_1 = bytes.fromhex(
    "a9d6eb45f13c708280c4967b231f5eadf658eba4c037291d38d96bf025ca4e17"
    "f8e9720dc615b43a28975f0bc1dea36438b564ea2c179fd0123e6db8fac57904"
)
"""The usual s-box: eight rows of sixteen nibbles, the high nibble first."""

_C3 = 0xFF00FFFF000000FFFF0000FF00FFFF0000FF00FF00FF00FFFF00FF00FF00FF00
_WORD, _QUARTER, _BLOCK = 2**32 - 1, 2**64 - 1, 2**256 - 1
_transposed = itemgetter(*(8 * byte + word for word in range(8) for byte in range(4)))
_eight_words = Struct("<8I").unpack

Tables = list[list[int]]


@lru_cache(maxsize=4)
def _cipher_tables(sbox: bytes) -> Tables:
    """For each byte of a word: substituted, in its place, and turned left by 11 bits."""
    nibbles = [int(digit, 16) for digit in sbox.hex()]
    words = [
        [
            (nibbles[32 * at + 16 + (byte >> 4)] << 4 | nibbles[32 * at + (byte & 15)]) << 8 * at
            for byte in range(256)
        ]
        for at in range(4)
    ]
    return [[(word << 11 | word >> 21) & _WORD for word in table] for table in words]


def _encrypt(block: int, key: int, tables: Tables) -> int:
    """GOST 28147-89, under the transposed key."""
    first, second, third, fourth = tables
    words = _eight_words(bytes(_transposed(key.to_bytes(32, "little"))))
    low, high = block & _WORD, block >> 32
    for word in words * 3 + words[::-1]:
        a, b, c, d, _carry = (low + word).to_bytes(5, "little")
        low, high = high ^ first[a] ^ second[b] ^ third[c] ^ fourth[d], low
    return low << 32 | high


def _psi(block: int) -> int:
    fed_back = block ^ block >> 16 ^ block >> 32 ^ block >> 48 ^ block >> 192 ^ block >> 240
    return block >> 16 | (fed_back & 0xFFFF) << 240


@cache
def _shuffle_tables(times: int) -> Tables:
    """ψ is linear, so many turns of it are a sum of one entry for each byte."""
    tables = [[0] for _byte in range(32)]
    for bit in range(256):
        image = 1 << bit
        for _turn in range(times):
            image = _psi(image)
        tables[bit // 8] += [entry ^ image for entry in tables[bit // 8]]
    return tables


def _shuffle(block: int, times: int) -> int:
    return reduce(xor, map(getitem, _shuffle_tables(times), block.to_bytes(32, "little")))


def _advance(block: int) -> int:
    return block >> 64 | ((block ^ block >> 64) & _QUARTER) << 192


def _step(state: int, block: int, tables: Tables) -> int:
    u, v, encrypted = state, block, 0
    for shift, constant in ((0, 0), (64, _C3), (128, 0), (192, 0)):
        encrypted |= _encrypt(state >> shift & _QUARTER, u ^ v, tables) << shift
        u, v = _advance(u) ^ constant, _advance(_advance(v))
    return _shuffle(state ^ _psi(block ^ _shuffle(encrypted, 12)), 61)


def gost34311(message: bytes, sbox: bytes = DKE_1) -> bytes:
    tables, state, total = _cipher_tables(sbox), 0, 0
    for start in range(0, len(message), 32):
        block = int.from_bytes(message[start : start + 32], "little")
        state, total = _step(state, block, tables), total + block
    return _step(_step(state, 8 * len(message), tables), total & _BLOCK, tables).to_bytes(32, "little")
