"""qpdf's judgement of the PDFs that we issue, and a quick stand-in for their layout."""

import shutil
import subprocess
from contextlib import contextmanager
from tempfile import NamedTemporaryFile
from types import SimpleNamespace
from unittest.mock import patch

import pytest

QPDF = shutil.which("qpdf")
needs_qpdf = pytest.mark.skipif(not QPDF, reason="needs qpdf on PATH")


def sound(pdf):
    """The same bytes, once `qpdf --check` has found no error and no warning. Unchecked where it is absent."""
    if QPDF:
        with NamedTemporaryFile(suffix=".pdf") as file:
            file.write(pdf)
            file.flush()
            done = subprocess.run([QPDF, "--check", file.name], capture_output=True, text=True, check=False)
        assert (done.returncode, done.stderr) == (0, "")
    return pdf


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
