"""qpdf's judgement of the PDFs that we issue."""

import shutil
import subprocess
from tempfile import NamedTemporaryFile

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
