import io
import random
import tracemalloc
from dataclasses import replace
from datetime import date

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from auctions.rules.tables import read_need, read_offer_steps
from core.rules.refusals import Refusal
from core.tables import PROVIDER, UPLOAD_LIMITS, VOLUME_MW, Layout, read_table
from tests.tables.files import delimited, edited, faults, ods, refusal, xls, xlsx

NEED = [("date", "hour", "volume"), (date(2027, 1, 15), 1, 50)]
SHEET = "xl/worksheets/sheet1.xml"
NAMES = Layout((PROVIDER, VOLUME_MW))


def offers(source):
    return read_offer_steps(source, unit_codes=["A1"], default_unit="A1")


def step_of(cell):
    return [("date", "hour", "price", "volume"), (date(2027, 1, 15), 1, cell, cell)]


def is_read_or_explained(read, source):
    try:
        return read(source) is not None
    except Refusal as refused:
        return bool(str(refused).encode())


@pytest.mark.parametrize(
    ("save", "cell"), [(xlsx, "#DIV/0!"), (xls, "#DIV/0!"), (delimited, "#Н/Д"), (xlsx, "=1+1")]
)
def test_a_failed_or_uncalculated_formula_is_not_taken_for_no_step(save, cell):
    assert faults(offers, save(step_of(cell))) == ["C2 formula_error", "D2 formula_error"]


def test_libreoffices_error_cell_is_not_taken_for_no_step():
    error = b'table:formula="of:=1/0" office:value-type="string" office:string-value=""'
    error += b' calcext:value-type="error"'
    content = edited(
        ods(step_of(77)),
        "content.xml",
        lambda xml: xml.replace(b'office:value-type="float" office:value="77"', error),
    )
    assert faults(offers, content) == ["C2 formula_error", "D2 formula_error"]


def test_the_zero_that_a_program_stores_for_a_formula_is_not_taken_for_a_price():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["date", "hour", "price", "volume"])
        sheet.write_row(1, 0, ["2027-01-15", 1, "=2000+500", 5])
    assert faults(offers, file.getvalue()) == ["C2 formula_error"]


def test_the_million_empty_rows_with_which_excel_may_end_a_csv_are_harmless():
    assert read_need(delimited(NEED, separator=";") + b";;\r\n" * 2**20) == NEED[1:]


def test_a_calculated_formula_gives_its_value():
    content = edited(xlsx(step_of("=1+1")), SHEET, lambda xml: xml.replace(b"<v></v>", b"<v>2</v>"))
    assert offers(content)["A1"][0][2:] == (200, 2)


@pytest.mark.parametrize(
    "content",
    [
        "provider,volume\nЕнерго,5".encode("cp866"),
        "provider,volume\nMüller,5".encode("cp1252"),
        "provider,volume\nЕнерго,5".encode() + b"\xff",
        "provider,volume\nЕнерго,5".encode("utf-16")[:-1],
    ],
)
def test_another_or_a_damaged_encoding_is_refused_rather_than_garbled(content):
    assert refusal(read_table, content, NAMES).code == "unknown_encoding"


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "empty_table"),
        (b"%PDF-1.7", "not_a_table"),
        (b"<html><table>", "not_a_table"),
        (b"PK\x03\x04 and no more", "damaged_workbook"),
        (b"\xd0\xcf\x11\xe0 and no more", "damaged_workbook"),
    ],
)
def test_a_file_of_another_kind_is_named(content, code):
    assert refusal(read_need, content).code == code


@pytest.mark.parametrize("corner", [b"XFD1048576", b"ALL400000", b"C1000000"])
def test_one_cell_in_the_far_corner_is_refused(corner):
    content = edited(xlsx(NEED), SHEET, lambda xml: xml.replace(b'r="C2"', b'r="%s"' % corner))
    assert refusal(read_need, content).code == "table_too_large"


def test_huge_repeat_counts_are_refused():
    def repeated(xml):
        xml = xml.replace(b"<table:table-row", b'<table:table-row table:number-rows-repeated="400000"')
        return xml.replace(b"<table:table-cell", b'<table:table-cell table:number-columns-repeated="5000"')

    assert refusal(read_need, edited(ods(NEED), "content.xml", repeated)).code in (
        "table_too_large",
        "damaged_workbook",
    )


def test_the_empty_rows_with_which_libreoffice_ends_a_sheet_are_harmless():
    rest = (
        b'<table:table-row table:number-rows-repeated="1048574">'
        b'<table:table-cell table:number-columns-repeated="1024"/></table:table-row></table:table>'
    )
    assert (
        read_need(edited(ods(NEED), "content.xml", lambda xml: xml.replace(b"</table:table>", rest)))
        == NEED[1:]
    )


def test_each_limit_refuses_by_name():
    small = replace(UPLOAD_LIMITS, file_bytes=2**20, unpacked_bytes=2**20, rows=1000)
    sources = {
        "file_too_large": b"\n" * (2**20 + 1),
        "unpacked_too_large": edited(xlsx(NEED), SHEET, lambda xml: xml + b" " * 2**20),
        "table_too_large": delimited(NEED * 501, end="\r"),
    }
    assert [refusal(read_need, source, limits=small).code for source in sources.values()] == list(sources)
    varied = delimited([NEED[0], *[(*NEED[1], *range(row, row + 9)) for row in range(0, 900, 9)]])
    assert "500 different" in refusal(read_need, varied, limits=replace(small, different_cells=500)).message
    assert refusal(read_need, b"," * 2**20).code == "table_too_large"
    assert faults(read_need, delimited([*NEED, ("x" * 2001,)])) == ["A3 cell_too_long"]


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.binary(max_size=300) | st.text(max_size=100))
def test_arbitrary_input_gives_a_message(source):
    assert is_read_or_explained(read_need, source)


CELLS = st.sampled_from(
    ["", "", "date", "hour", "price", "volume", "unit", "Ціна 2", "Обсяг 2", "МВт", "Разом", "A1", "1", "2",
     "25", "0", "-", "03:00", "00:00", "03:00-04:00", "25.10.2026", "28.03.2027", "01/02/2027", "1,234",
     "1e99", '"']
) | st.text(max_size=4)  # fmt: skip
HEADERS = st.sampled_from(
    [[], ["date", "hour", "volume"], ["date", "hour", "price", "volume"], ["date", "03:00", "04:00"],
     ["hour", "25.10.2026", "01/02/2027"], ["date", "price", "1", "2"]]
)  # fmt: skip


@settings(derandomize=True, deadline=None, max_examples=400)
@given(HEADERS, st.lists(st.lists(CELLS, max_size=5), max_size=5), st.sampled_from(",;\t"))
def test_any_jumble_of_likely_cells_gives_a_table_or_a_message(header, rows, separator):
    source = "\n".join(map(separator.join, [header, *rows]))
    assert is_read_or_explained(read_need, source)
    assert is_read_or_explained(offers, source)


@pytest.mark.parametrize(("save", "part"), [(xlsx, SHEET), (xlsx, None), (ods, "content.xml"), (xls, None)])
def test_a_damaged_workbook_gives_a_message_and_prints_nothing(save, part, capfd):
    chance, whole = random.Random(5), save(NEED)

    def damage(content):
        damaged = bytearray(content)
        for _ in range(chance.choice([1, 3, 30])):
            damaged[chance.randrange(8, len(damaged))] = chance.choice(b"\x00\xff09AZ<")
        return bytes(damaged)

    for _ in range(12):
        assert is_read_or_explained(read_need, edited(whole, part, damage) if part else damage(whole))
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("header", [b"", b"date,hour,price,volume,a,b,c,d\n"])
def test_junk_is_refused_from_its_first_rows(header):
    junk = header + b"".join(b"a%x,b%x,c%x,d%x,e%x,f%x,g%x,h%x\n" % ((row,) * 8) for row in range(200_000))
    tracemalloc.start()
    refused = refusal(offers, junk)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert refused.code == "bad_table"
    assert peak < len(junk)


def test_a_large_table_with_few_faults_is_read_to_its_end():
    rows = [("date", "hour", "price", "volume"), *[("2027-01-15", 1, 100, 5)] * 40_000]
    rows[1] = rows[-1] = ("2027-01-15", 1, "x", 5)
    assert faults(offers, delimited(rows)) == ["C2 not_a_number", "C40001 not_a_number"]
