"""Users' text, made fit for formats that forbid control characters: XML, PDF, iCalendar and mail.

It is cleaned as it is written out, since what is stored and signed never changes.
"""

import re

# Word's line and page breaks, and Unicode's.
_BREAKS = re.compile("[\x0b\x0c\x85\u2028\u2029]")
_UNFIT = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """A break becomes a new line. Anything else leaves a mark, so that two figures never run into one."""
    return _UNFIT.sub("\ufffd", _BREAKS.sub("\n", text))


def one_line(text: str) -> str:
    return " ".join(printable(text).split())
