import hashlib
import json
import zipfile
from io import BytesIO

import openpyxl
from pypdf import PdfReader

from config.cli import main
from tests.support.cast import api_as, kyiv, pages_as


def text_of(file):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(file.read())).pages).split())


def settled(file, tmp_path, capsys):
    (tmp_path / "act.pdf").write_bytes(file.read())
    assert main(["settle", str(tmp_path / "act.pdf")]) == 0
    return json.loads(capsys.readouterr().out)


def test_an_act_is_a_pdf_a_3_that_carries_its_own_inputs(flow, tmp_path, capsys):
    flow.provider.name = "Alpha <b>& Co</b>"
    flow.provider.save()
    act = flow.complete().sign()
    pdf, text = PdfReader(BytesIO(act.issued.pdf.read())), text_of(act.issued.pdf)
    assert b'pdfaid:part="3"' in pdf.trailer["/Root"]["/Metadata"].get_data()
    assert pdf.attachments["hours.xlsx"] == [act.issued.workbook.read()]
    assert settled(act.issued.pdf, tmp_path, capsys)["gross"] == "183828.96"
    for shown in (
        f"Акт приймання-передачі № {flow.provider.edrpou}-270111/1",
        "Alpha <b>& Co</b>",
        "Chair of the board",
        "105,000000",
        "30 638,16",
        "Сто вісімдесят три тисячі вісімсот двадцять вісім гривень 96 копійок",
    ):
        assert shown in text
    assert "183 828,96" in text_of(flow.invoice(act).pdf)

    flow.meter(70, 30)
    correcting = flow.issue().issued.pdf
    assert "зменшується на 17 507,52 грн" in text_of(correcting)
    assert settled(correcting, tmp_path, capsys)["difference"]["gross"] == "-17507.52"


def package(flow, month):
    archive = zipfile.ZipFile(
        BytesIO(api_as(flow.settler).get(f"/api/v1/reports/regulator/2027/{month}/").getvalue())
    )
    index = openpyxl.load_workbook(BytesIO(archive.read("index.xlsx")))
    return archive, [list(sheet.values)[1:] for sheet in index]


def test_the_regulators_package_holds_what_was_received_in_its_month(ready, clock):
    ready.sign()
    clock.move_to(kyiv("2027-02-01 00:00"))
    ready.evidence()
    archive, (documents, fuel) = package(ready, 1)
    assert sorted(row[0].rsplit(".")[-1] for row in documents) == ["p7s", "p7s", "p7s", "pdf", "pdf", "xlsx"]
    assert {row[0]: row[-1] for row in documents} == {
        name: hashlib.sha256(archive.read(name)).hexdigest()
        for name in archive.namelist()
        if name != "index.xlsx"
    }
    assert [(row[2], row[5]) for row in fuel] == [("A1", 40000)]
    assert [len(rows) for rows in package(ready, 2)[1]] == [1, 0]


def test_a_month_with_evidence_and_no_metering_has_its_package(flow, clock):
    flow.evidence()
    clock.move_to(kyiv("2027-02-01 00:00"))
    flow.meter()
    assert "/reports/regulator/2027/1/" in pages_as(flow.settler).get("/reports/").text
    assert package(flow, 1)[0].infolist()[0].date_time == (2027, 1, 21, 10, 0, 0)
