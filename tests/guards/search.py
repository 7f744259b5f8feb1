"""Looks for a price in any spelling, and inside whatever holds it."""

import base64
import re
import struct
import zipfile
import zlib
from contextlib import suppress
from decimal import Decimal
from functools import cache, lru_cache
from io import BytesIO

from django.db import connection

_GAP = "(?:[ ,.'+]|\u00a0|\u202f|&nbsp;|\\\\u00a0|\\\\u202f)?"


def _unpacked(content):
    yield content
    if content.startswith(b"PK\x03\x04"):
        with zipfile.ZipFile(BytesIO(content)) as archive:
            for name in archive.namelist():
                yield from _unpacked(archive.read(name))
    with suppress(zlib.error):
        yield zlib.decompress(content, wbits=47)
    for run in re.findall(rb"[\w+/-]{66,}", content):
        yield base64.urlsafe_b64decode(run[: len(run) // 4 * 4])


@cache
def _spellings(price):
    """Within a digest's run of digits it would be chance. A pattern that opens with a digit is found quicker."""
    first = f"{price[0]}(?<![0-9a-f]{price[0]})"
    text = re.compile(f"{first}{_GAP}{price[1:4]}(?:[.,]|%2C)?{price[5:]}0*(?![0-9a-f])".encode())
    kopecks = int(Decimal(price) * 100)
    packed = [struct.pack("<q", kopecks), struct.pack(">q", kopecks), struct.pack("<d", float(price))]
    packed += [spelling.encode("utf-16-le") for spelling in (price, price.replace(".", ","))]
    return text, packed


@lru_cache(maxsize=2**15)
def holds(content, price):
    """`price` has four digits and two decimals. Most of what is searched is as it was in the last search."""
    text, packed = _spellings(price)
    return any(text.search(part) or any(form in part for form in packed) for part in _unpacked(content))


def database():
    """Each value of each table, whether or not a model knows it."""
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f"SELECT * FROM {connection.ops.quote_name(table)}")
            for value in (value for row in cursor.fetchall() for value in row):
                yield table, bytes(value) if isinstance(value, bytes | memoryview) else str(value).encode()


def files_in(folder):
    return {path for path in folder.rglob("*") if path.is_file()}


def places_of(price, contents):
    """`contents` are pairs of a place and its bytes."""
    return sorted({place for place, content in contents if holds(content, price)})
