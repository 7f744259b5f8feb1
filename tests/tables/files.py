"""Tables saved by libraries other than the ones that read them."""

import csv
import io
import zipfile
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from core.rules.refusals import Refusal


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def delimited(rows, *, separator=",", end="\n", encoding="utf-8"):
    file = io.StringIO()
    csv.writer(file, delimiter=separator, lineterminator=end).writerows(rows)
    return file.getvalue().encode(encoding) if encoding else file.getvalue()


def xlsx(rows, *, merge=(), hidden=(), **more_sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, own_rows in {"First": rows, **more_sheets}.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in own_rows:
            sheet.append(list(row))
    for cells in merge:
        book["First"].merge_cells(cells)
    return saved(book)


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("First")
    formats = {date: "DD.MM.YYYY", datetime: "DD.MM.YYYY hh:mm", time: "hh:mm", timedelta: "[h]:mm"}
    styles = {kind: xlwt.easyxf(num_format_str=pattern) for kind, pattern in formats.items()}
    for number, row in enumerate(rows):
        for at, cell in enumerate(row):
            if cell == "#DIV/0!":
                sheet.row(number).set_cell_error(at, 0x07)
            elif type(cell) in styles:
                value = cell / timedelta(days=1) if isinstance(cell, timedelta) else cell
                sheet.write(number, at, value, styles[type(cell)])
            elif cell is not None:
                sheet.write(number, at, cell)
    return saved(book)


class Spanning(NamedTuple):
    """An ODS cell merged over its neighbours, which are then given as COVERED."""

    value: object
    rows: int = 1
    columns: int = 1


COVERED = object()


def ods_cell(cell):
    if cell is COVERED:
        return table.CoveredTableCell()
    if isinstance(cell, Spanning):
        element = ods_cell(cell.value)
        element.setAttribute("numberrowsspanned", cell.rows)
        element.setAttribute("numbercolumnsspanned", cell.columns)
        return element
    if cell is None or cell == "":
        return table.TableCell()
    if isinstance(cell, date):
        return table.TableCell(valuetype="date", datevalue=cell.isoformat())
    if isinstance(cell, timedelta):
        return table.TableCell(valuetype="time", timevalue=f"PT{cell // timedelta(hours=1):02d}H00M00S")
    if isinstance(cell, int | float):
        return table.TableCell(valuetype="float", value=cell)
    element = table.TableCell(valuetype="string")
    element.addElement(text.P(text=cell))
    return element


def ods(rows):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="First")
    for row in rows:
        element = table.TableRow()
        for cell in row or [None]:
            element.addElement(ods_cell(cell))
        sheet.addElement(element)
    book.spreadsheet.addElement(sheet)
    file = io.BytesIO()
    book.write(file)
    return file.getvalue()


def edited(content, part, change):
    """A zipped workbook with one of its parts changed."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return file.getvalue()


def refusal(read, *arguments, **options):
    with pytest.raises(Refusal) as caught:
        read(*arguments, **options)
    return caught.value


def faults(read, *arguments, **options):
    """Each fault as its cell and code, such as "C2 not_a_number"."""
    found = refusal(read, *arguments, **options).faults
    return [f"{fault.column or ''}{fault.row or ''} {fault.code}".strip() for fault in found]


def html_page(rows, hidden=()):
    lines = (
        f"<tr{' style=display:none' * (number in hidden)}>"
        + "".join(f"<td>{'' if cell is None else cell}" for cell in row)
        for number, row in enumerate(rows)
    )
    return f"<html><meta charset=windows-1251><table>{''.join(lines)}</table>".encode("cp1251")
