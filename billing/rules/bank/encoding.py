"""A bank's file as text. Its purposes are typed by strangers, so a few odd characters condemn no file."""

import codecs
import re

from core.rules.i18n import _
from core.rules.refusals import BadInput

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.-]{1,40})["']""")
_UTF8_CYRILLIC = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){3}")
_NOT_OURS = re.compile(r"[^\x00-\x7fА-яЁёІіЇїЄєҐґ№«»“”„‘’–—…\xa0]")
_CYRILLIC = re.compile(r"[А-я]")


def decoded(content: bytes) -> str:
    """By its byte-order mark, else as UTF-8, else as its XML declares, else as Windows-1251."""
    try:
        if encoding := _marked(content):
            return content.decode(encoding)
        try:
            return content.decode()
        except UnicodeDecodeError:
            if _UTF8_CYRILLIC.search(content):
                raise
        if declared := _DECLARED.match(content):
            return content.decode(declared[1].decode())
        text = content.decode("cp1251")
    except (UnicodeError, LookupError):
        raise _unknown_encoding() from None
    if len(_NOT_OURS.findall(text)) * 20 > len(_CYRILLIC.findall(text)):
        raise _unknown_encoding()
    return text


def _marked(content: bytes) -> str | None:
    head = content[:4096]
    if head.count(0) > len(head) // 10 and not content.startswith(tuple(_MARKS)):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return next((encoding for mark, encoding in _MARKS.items() if content.startswith(mark)), None)


def _unknown_encoding() -> BadInput:
    message = _(
        "The file is damaged, or is not text in UTF-8, UTF-16 or Windows-1251. Export it from the bank again."
    )
    return BadInput("unknown_encoding", message)
