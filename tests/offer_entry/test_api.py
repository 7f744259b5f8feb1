import shutil
import subprocess

import orjson
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from auctions.rules.steps import Step
from core.files.models import StoredFile
from core.rules.signing import is_signed
from tests.offer_entry.offering import CLOCK_CHANGES, LONG_DAY, in_force, need_over
from tests.support.auctions import DAY, announced, offer
from tests.support.cast import api_as, make_unit
from tests.support.pdfs import sound

pytestmark = pytest.mark.usefixtures("clock")


@pytest.fixture
def auction(officer):
    return announced(officer)


def url(auction, path):
    return f"/api/v1/auctions/{auction.pk}/{path}"


def sent(unit, price="2500.00", volume_mw=60):
    steps = [{"date": "2027-01-15", "hour": 1, "price": price, "volume_mw": volume_mw}]
    return {"unit": unit, "fuel": "gas", "steps": steps}


def upload(client, address, content, name="offer.csv", **fields):
    return client.post(address, {"file": SimpleUploadedFile(name, content), **fields}, format="multipart")


def test_units_come_with_their_admission_limits_and_receipt(auction, alpha, beta):
    make_unit(alpha, "A2", design_fuel="coal")
    version = offer(auction, alpha, (1, 250000, 60))
    gas, coal = api_as(alpha.admin).get(url(auction, "units/")).json()["results"]
    assert (gas["pmax_mw"], gas["fuels"], gas["obstacles"], gas["receipt"]) == (
        200,
        ["gas", "mazut"],
        [],
        version.receipt,
    )
    assert ([fault["code"] for fault in coal["obstacles"]], coal["receipt"]) == (["no_coal_finding"], None)


def test_several_units_are_sent_all_or_none(auction, alpha):
    make_unit(alpha, "A2")
    client = api_as(alpha.admin)
    refused = client.post(url(auction, "offers/"), {"offers": [sent("A1"), sent("A2", price="2,500")]})
    [fault] = refused.json()["error"]["faults"]
    assert (refused.status_code, fault["unit"], fault["code"], in_force(auction)) == (
        400,
        "A2",
        "invalid_price",
        {},
    )
    taken = client.post(url(auction, "offers/"), {"offers": [sent("A1"), sent("A2")]}).json()["offers"]
    assert [(one["receipt"]["unit"], is_signed(one["receipt"])) for one in taken] == [
        ("A1", True),
        ("A2", True),
    ]


def test_a_preview_gives_faults_warnings_and_changes_and_binds_nothing(auction, alpha, beta):
    offer(auction, alpha, (1, 250000, 60))
    body = {"offers": [sent("A1", "25000.00", 201)]}
    [preview] = api_as(alpha.admin).post(url(auction, "offer-preview/"), body).json()["offers"]
    assert [fault["code"] for fault in preview["faults"] + preview["warnings"]] == [
        "above_pmax",
        "unusual_price",
    ]
    before, after = {"price": "2500.00", "volume_mw": 60}, {"price": "25000.00", "volume_mw": 201}
    assert preview["changes"] == [{"date": "2027-01-15", "hour": 1, "before": [before], "after": [after]}]
    assert (preview["replaces"], in_force(auction)) == (1, {"A1": [Step(DAY, 1, 250000, 60)]})
    assert api_as(beta.admin).post(url(auction, "offer-preview/"), body).status_code == 403


@pytest.mark.parametrize(("day", "length"), CLOCK_CHANGES)
def test_a_previewed_table_is_sent_as_it_was_read_and_its_template_changes_nothing(
    officer, alpha, day, length
):
    auction, client = announced(officer, need=need_over(day)), api_as(alpha.admin)
    table = f"Дата;Година;Ціна;Обсяг\n{day:%d.%m.%Y};{length};2 500,10;60\n".encode("cp1251")
    assert upload(client, url(auction, "offer-table/"), table).json()["error"]["faults"][0]["field"] == "fuel"
    preview = upload(client, url(auction, "offer-table/preview/"), table, fuel="gas").json()
    assert in_force(auction) == {}
    first = client.post(url(auction, "offers/"), preview).json()
    assert in_force(auction) == {"A1": [Step(day, length, 250010, 60)]}
    template = client.get(url(auction, "offer-template.xlsx")).getvalue()
    assert upload(client, url(auction, "offer-table/"), template, "offer.xlsx").json() == first


def test_a_table_for_one_of_several_units_must_say_which(auction, alpha, beta):
    make_unit(alpha, "A2")
    table, address = b"date,hour,price,volume_mw\n2027-01-15,1,2500.00,60\n", url(auction, "offer-table/")
    statuses = [
        upload(api_as(alpha.admin), address, table, fuel="gas", **unit).status_code
        for unit in ({}, {"unit": "B1"}, {"unit": "A2"})
    ]
    assert (statuses, list(in_force(auction))) == ([400, 403, 200], ["A2"])


def test_a_table_too_large_for_memory_is_refused_before_it_is_spooled(auction, alpha, settings):
    settings.FILE_UPLOAD_MAX_MEMORY_SIZE, settings.FILE_UPLOAD_TEMP_DIR = 1000, "/no/such/folder"
    assert upload(api_as(alpha.admin), url(auction, "offer-table/"), b"1" * 2000).status_code == 413


def test_a_copy_fills_both_of_the_long_days_fourth_hours(officer, alpha, beta):
    earlier, later = announced(officer, need=need_over(DAY)), announced(officer, need=need_over(LONG_DAY))
    offer(earlier, alpha, (4, 250000, 60), (24, 260000, 5))
    address = url(later, f"offer-copy/?auction={earlier.pk}&unit=A1")
    steps = api_as(alpha.admin).get(address).json()["steps"]
    assert [(step["hour"], step["price"]) for step in steps] == [
        (4, "2500.00"),
        (5, "2500.00"),
        (25, "2600.00"),
    ]
    assert api_as(beta.admin).get(address).status_code == 404


@pytest.mark.parametrize("code", ["units", "preview", "offer-table"])
def test_no_route_hides_a_unit_whatever_its_code(auction, alpha, code):
    make_unit(alpha, code)
    assert api_as(alpha.admin).put(url(auction, f"offers/{code}/"), sent(code)).json()["unit"] == code


def test_every_version_has_its_receipt_for_its_own_company_alone(auction, alpha, beta):
    first, client = offer(auction, alpha, (1, 250000, 60)), api_as(alpha.admin)
    withdrawal = client.delete(url(auction, "offers/A1/")).json()
    assert client.get(url(auction, "receipts/")).json()["results"] == [withdrawal, first.receipt]
    assert client.get(url(auction, "receipts/A1/1.json")).json() == first.receipt
    rival = api_as(beta.admin)
    assert rival.get(url(auction, "receipts/")).json()["results"] == []
    assert rival.get(url(auction, "receipts/A1/1.pdf")).status_code == 404


@pytest.mark.skipif(not shutil.which("pdfdetach"), reason="needs Poppler")
def test_a_pdf_receipt_is_issued_once_and_carries_the_signed_one(auction, alpha, operator, tmp_path):
    version, client = offer(auction, alpha, (1, 251234, 60)), api_as(alpha.admin)
    first, again = (client.get(url(auction, "receipts/A1/1.pdf")).getvalue() for _twice in range(2))
    assert (first == again, StoredFile.objects.count()) == (True, 1)
    (tmp_path / "receipt.pdf").write_bytes(sound(first))
    subprocess.run(["pdfdetach", "-save", "1", "-o", "signed.json", "receipt.pdf"], cwd=tmp_path, check=True)
    assert orjson.loads((tmp_path / "signed.json").read_bytes()) == version.receipt
    text = "".join(
        subprocess.check_output(["pdftotext", "receipt.pdf", "-"], cwd=tmp_path, text=True).split()
    )
    assert version.receipt["signature"] in text
    assert "ExampleGridOperator,кодЄДРПОУ99000005" in text
    assert "512,34" not in text
