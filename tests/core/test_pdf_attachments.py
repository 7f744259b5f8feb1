"""What PDF/A-3 asks of embedded files."""

from io import BytesIO

import pytest
import time_machine
from pypdf import PdfReader

from core.pdf import Embedded, render_pdf
from tests.support.cast import kyiv
from tests.support.pdfs import needs_qpdf, sound

NAMES = ["statement.json", "акт 1.json", "hours.xlsx", "Z.json"]


@pytest.fixture(scope="module")
def pdf():
    embedded = [Embedded(name, name.encode(), "A file") for name in NAMES]
    with time_machine.travel(kyiv("2027-07-01 01:30").timestamp(), tick=False):
        return render_pdf("pdf/base.html", {}, embedded=embedded)


def test_attachments_are_sorted_associated_once_and_dated_in_utc(pdf):
    root = PdfReader(BytesIO(pdf)).root_object
    files = root["/Names"]["/EmbeddedFiles"]["/Names"][1::2]
    assert [file["/UF"] for file in files] == ["Z.json", "hours.xlsx", "statement.json", "акт 1.json"]
    assert list(root["/AF"]) == files
    for file in files:
        dates = file["/EF"]["/F"]["/Params"]
        assert dates["/CreationDate"] == dates["/ModDate"] == "D:20270630223000Z"


@needs_qpdf
def test_qpdf_passes_our_file_and_not_a_damaged_one(pdf):
    sound(pdf)
    with pytest.raises(AssertionError):
        sound(pdf.replace(b"startxref", b"startxxxx"))
