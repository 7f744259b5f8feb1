"""The JSON that our PDF documents carry, so that a command takes either."""

import logging
from fnmatch import fnmatchcase
from io import BytesIO

from core.rules.i18n import _
from core.rules.refusals import BadInput


def is_pdf(content: bytes) -> bool:
    return content.lstrip().startswith(b"%PDF-")


def embedded_file(pdf: bytes, pattern: str, *, missing_code: str) -> bytes:
    """The one embedded file whose name fits the pattern."""
    from pypdf import PdfReader  # slow to load, and unneeded for JSON

    logging.getLogger("pypdf").setLevel(logging.ERROR)
    try:
        files = [file for file in PdfReader(BytesIO(pdf)).attachment_list if fnmatchcase(file.name, pattern)]
        content = files[0].content if len(files) == 1 else None
    except Exception as error:  # a damaged file raises errors of any kind in pypdf
        raise BadInput("unreadable_pdf", _("The PDF is damaged or encrypted.")) from error
    if content is None:
        message = _("The PDF must have one %s embedded in it. A scan or a printed copy has none.")
        raise BadInput(missing_code, message % pattern)
    return content
