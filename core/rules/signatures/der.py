"""Reads ASN.1 in place. A signature covers bytes as they were received, so nothing is ever encoded again."""

import base64
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import count, islice

BOOLEAN, INTEGER, BIT_STRING, OCTET_STRING, OID = 0x01, 0x02, 0x03, 0x04, 0x06
UTC_TIME, GENERALIZED_TIME, SEQUENCE, SET = 0x17, 0x18, 0x30, 0x31
_CONSTRUCTED, _CONTEXT = 0x20, 0x80
_ENCODINGS = {0x14: "latin-1", 0x1C: "utf-32-be", 0x1E: "utf-16-be"}
_MOST_DEPTH, _MOST_FIELDS, _MOST_PIECES = 30, 1000, 30_000
_PEM = re.compile(r"-----BEGIN [A-Z0-9 #]+-----([^-]*)-----END")

MALFORMED = (ValueError, IndexError)
"""What reading raises for bytes that aren't what they should be, a missing field included."""


class Node:
    __slots__ = ("_content_end", "_content_start", "_data", "_end", "_start", "tag")
    _end: int

    def __init__(
        self, data: bytes, start: int, limit: int, depth: int = 0, steps: Iterator[int] | None = None
    ) -> None:
        if start + 2 > limit or depth > _MOST_DEPTH or data[start] & 0x1F == 0x1F:
            raise ValueError("cut short, or nested too deep")
        self._data, self._start, self.tag = data, start, data[start]
        length, place = data[start + 1], start + 2
        if length == 0x80 and self.tag & _CONSTRUCTED:  # BER: it lasts until two zeros
            self._content_start, steps = place, steps or count()
            while data[place : place + 2] != b"\0\0":
                if next(steps) > _MOST_PIECES:
                    raise ValueError("too many pieces")
                place = Node(data, place, limit, depth + 1, steps)._end
            self._content_end, self._end = place, place + 2
        else:
            if length & 0x80:
                size = length & 0x7F
                length, place = int.from_bytes(data[place : place + size]), place + size
            self._content_start, self._content_end, self._end = place, place + length, place + length
        if self._end > limit:
            raise ValueError("cut short")

    @property
    def raw(self) -> bytes:
        return self._data[self._start : self._end]

    @property
    def content(self) -> bytes:
        return self._data[self._content_start : self._content_end]

    def stream(self) -> Iterator["Node"]:
        """The children, however many."""
        if not self.tag & _CONSTRUCTED:
            raise ValueError("it has no fields")
        place = self._content_start
        while place < self._content_end:
            child = Node(self._data, place, self._content_end)
            yield child
            place = child._end

    def __iter__(self) -> Iterator["Node"]:
        for number, child in enumerate(self.stream()):
            if number == _MOST_FIELDS:
                raise ValueError("too many fields")
            yield child

    def __getitem__(self, index: int) -> "Node":
        return list(islice(self, index + 1))[index]

    def tagged(self, number: int) -> "Node | None":
        """The optional field [number]."""
        return next((child for child in self if child.tag & ~_CONSTRUCTED == _CONTEXT | number), None)

    def _of(self, *tags: int) -> bytes:
        if self.tag not in tags:
            raise ValueError("another type was expected")
        return self.content

    @property
    def integer(self) -> int:
        return int.from_bytes(self._of(INTEGER, 0x0A), signed=True)

    @property
    def octets(self) -> bytes:
        if self.tag == OCTET_STRING | _CONSTRUCTED:
            pieces = list(islice(self.stream(), _MOST_PIECES + 1))
            if len(pieces) > _MOST_PIECES:
                raise ValueError("too many pieces")
            return b"".join(piece._of(OCTET_STRING) for piece in pieces)
        return self._of(OCTET_STRING)

    @property
    def bits(self) -> bytes:
        return self._of(BIT_STRING)[1:]

    @property
    def oid(self) -> str:
        content, arcs, arc = self._of(OID), [], 0
        if not 0 < len(content) <= 64 or content[-1] & 0x80:
            raise ValueError("not an identifier")
        for byte in content:
            arc = arc << 7 | byte & 0x7F
            if not byte & 0x80:
                arcs.append(arc)
                arc = 0
        first = min(arcs[0] // 40, 2)
        return ".".join(map(str, [first, arcs[0] - 40 * first, *arcs[1:]]))

    @property
    def text(self) -> str:
        """Fit to be shown: short, and without controls."""
        text = self.content[:1000].decode(_ENCODINGS.get(self.tag, "utf-8"), "replace")
        return "".join(filter(str.isprintable, text))[:200]

    @property
    def time(self) -> datetime:
        text = self._of(UTC_TIME, GENERALIZED_TIME)
        if self.tag == UTC_TIME:
            text = (b"19" if text >= b"50" else b"20") + text
        found = re.fullmatch(rb"(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(?:\.\d+)?Z", text)
        if not found:
            raise ValueError("not a time")
        year, month, day, hour, minute, second = map(int, found.groups())
        # "Never" is written as the last second of 9999, which no other time zone can show.
        return datetime(min(max(year, 1900), 9000), month, day, hour, minute, second, tzinfo=UTC)


def load(data: bytes) -> Node:
    """Zeros may follow, as they do in a PDF."""
    node = Node(data, 0, len(data))
    if data[node._end :].strip(b"\0"):
        raise ValueError("something follows the end")
    return node


def der_blocks(content: bytes) -> list[bytes]:
    """Tools save DER, PEM, or bare base64."""
    if content.startswith(b"\x30"):
        return [content]
    is_wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
    text = content.decode("utf-16" if is_wide else "utf-8-sig", "replace")
    return [base64.b64decode("".join(block.split()), validate=True) for block in _PEM.findall(text) or [text]]


def write(tag: int, *parts: bytes) -> bytes:
    content = b"".join(parts)
    size = len(content).to_bytes((len(content).bit_length() + 7) // 8 or 1)
    return bytes([tag]) + (size if len(content) < 0x80 else bytes([0x80 | len(size)]) + size) + content


def write_integer(number: int) -> bytes:
    return write(INTEGER, number.to_bytes(number.bit_length() // 8 + 1, signed=True))


def write_oid(dotted: str) -> bytes:
    first, second, *rest = map(int, dotted.split("."))
    content = bytearray()
    for arc in (40 * first + second, *rest):
        content += bytes(arc >> shift & 0x7F | 0x80 for shift in range(63, 0, -7) if arc >> shift)
        content.append(arc & 0x7F)
    return write(OID, bytes(content))
