from contextlib import contextmanager
from types import SimpleNamespace
from unittest.mock import patch


@contextmanager
def unformatted_pdfs():
    """Laying a PDF out takes half a second, so here it holds its filled template and attachments."""

    def unformatted(*, string, **_options):
        def write_pdf(*, attachments, **_options):
            return b"%PDF-" + b"\0".join([string.encode(), *attachments])

        return SimpleNamespace(write_pdf=write_pdf)

    with (
        patch("weasyprint.HTML", unformatted),
        patch("weasyprint.Attachment", lambda *, string, **_options: string),
        patch("weasyprint.text.fonts.FontConfiguration", object),
    ):
        yield
