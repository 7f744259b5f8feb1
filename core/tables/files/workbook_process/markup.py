"""The two kinds of text that programs save under the name XLS: Excel 2003's XML, and a web page."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress

from .sheets import Budget, Sheet
from .spreadsheetml import NAMESPACE, spreadsheetml_sheets
from .web_page import web_page_sheet

_DECLARED = re.compile(rb"""(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)


def markup_sheets(content: bytes, budget: Budget) -> Iterator[Sheet]:
    text = _decoded(content).lstrip()
    if NAMESPACE in text[:4096] and "<html" not in text[:4096].lower():
        sheets = list(spreadsheetml_sheets(text, budget))
    else:
        sheets = [web_page_sheet(text, budget)]
    for sheet in sheets:
        del sheet.rows[budget.spend(len(sheet.rows), max(map(len, sheet.rows), default=0)) :]
        yield sheet


def _decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16")
    with suppress(UnicodeDecodeError):
        return content.decode("utf-8-sig")
    declared = _DECLARED.search(content[:4096])
    return content.decode(declared[1].decode() if declared else "cp1251")
