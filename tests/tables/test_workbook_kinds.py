"""What a workbook shows and hides, in each of its formats. LibreOffice 7.4 wrote tests/cases/libreoffice."""

from datetime import date

import pytest
import xlwt

from auctions.rules.tables import read_offer_steps
from tests.support.data import CASES
from tests.tables.files import faults, refusal, saved

HEADERS = ("date", "hour", "price", "volume")


def offers(content):
    """Each step's hour, price and volume, and the notes' messages."""
    notes = []
    steps = read_offer_steps(
        content, unit_codes=["ZORIA-1", "ZORIA-2"], default_unit="ZORIA-1", warn=notes.append
    )
    assert {step.date for own in steps.values() for step in own} == {date(2027, 10, 29)}
    return [step[1:] for own in steps.values() for step in own], [note.message for note in notes]


def by_libreoffice(name):
    return (CASES / "libreoffice" / name).read_bytes()


@pytest.mark.parametrize("kind", ["ods", "xls", "html"])
def test_a_formula_that_gives_empty_text_is_no_step_and_hryvnias_or_padding_no_other_currency(kind):
    assert offers(by_libreoffice(f"empty-formula.{kind}")) == ([(9, 250050, 60), (24, 260000, 40)], [])


@pytest.mark.parametrize("kind", ["ods", "xls"])
def test_what_is_hidden_is_named_and_a_format_in_euros_refused(kind):
    assert offers(by_libreoffice(f"filtered-row.{kind}"))[1] == ["Hidden or filtered rows were read too: 3."]
    assert offers(by_libreoffice(f"hidden-step-columns.{kind}"))[1] == ["Hidden columns were read too: F–G."]
    assert faults(offers, by_libreoffice(f"euro-cell-format.{kind}")) == ["D2 wrong_unit"]


def test_a_web_pages_spans_are_merged_cells():
    assert offers(by_libreoffice("two-row-steps.html")) == ([(1, 250000, 60), (1, 270000, 40)], [])


def test_text_beside_a_web_pages_table_is_its_title():
    table = "<table><tr><th>" + "<th>".join(HEADERS) + "<tr><td>29.10.2027<td>1<td>55<td>60</table>"
    assert offers(f"<html><style>td {{}}</style>{table}".encode("utf-16"))[0] == [(1, 5500, 60)]
    assert faults(offers, f"<html><h1>Prices in EUR</h1>{table}") == ["A1 wrong_unit"]


@pytest.mark.parametrize(
    ("pattern", "is_refused"), [('0" кВт"', True), ("0%", True), ('0" МВт"', False), ("#,##0", False)]
)
def test_a_volumes_format_may_show_only_megawatts(pattern, is_refused):
    book = xlwt.Workbook()
    sheet = book.add_sheet("First")
    for at, (header, cell) in enumerate(zip(HEADERS, ("29.10.2027", 1, 55, 60), strict=True)):
        sheet.write(0, at, header)
        sheet.write(1, at, cell, xlwt.easyxf(num_format_str=pattern if at == 3 else "General"))
    assert faults(offers, saved(book)) == ["D2 wrong_unit"] if is_refused else offers(saved(book))[0]


def excel_2003(price, *, row=""):
    def cell(kind, value, more=""):
        return f'<Cell {more}><Data ss:Type="{kind}">{value}</Data></Cell>'

    space = "urn:schemas-microsoft-com:office:spreadsheet"
    times = cell("DateTime", "2027-10-29T00:00:00.000") + cell("DateTime", "1900-01-01T00:00:00.000")
    return (
        f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}"><Styles><Style ss:ID="e">'
        '<NumberFormat ss:Format="Euro Currency"/></Style></Styles><Worksheet ss:Name="a"><Table>'
        f"<Row>{''.join(cell('String', header) for header in HEADERS)}</Row>"
        f'<Row ss:Index="4" {row}>{times}{price}{cell("Number", 60)}</Row></Table></Worksheet></Workbook>'
    )


def test_excel_2003s_xml_keeps_places_times_formats_and_failures():
    price = '<Cell {}><Data ss:Type="Number">55.5</Data></Cell>'.format
    hidden = excel_2003(price(""), row='ss:Hidden="1"')
    assert offers(hidden) == ([(24, 5550, 60)], ["Hidden or filtered rows were read too: 4."])
    assert faults(offers, excel_2003(price('ss:StyleID="e"'))) == ["C4 wrong_unit"]
    assert faults(offers, excel_2003('<Cell ss:Formula="=1+1"/>')) == ["C4 formula_error"]
    assert refusal(offers, excel_2003(price('ss:Index="900000000"'))).code == "table_too_large"
