"""Excel 2003's XML, which many reporting programs still write."""

import io
from collections.abc import Iterator
from datetime import datetime
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from .sheets import UNCALCULATED, Budget, Sheet, unit_in

NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"

_NAMED_FORMATS = {"Euro Currency": "€", "Percent": "%"}
_TIME_ZERO = datetime.fromisoformat("1899-12-31")


def spreadsheetml_sheets(text: str, budget: Budget) -> Iterator[Sheet]:
    if "<!DOCTYPE" in text:
        raise ValueError("A workbook declares no entities.")
    units: dict[str, str] = {}
    sheet, next_row, next_column = Sheet(), 0, 0
    for _event, element in iterparse(io.StringIO(text)):
        kind = element.tag.rpartition("}")[2]
        if kind == "Style":
            code = "".join(_get(each, "Format") for each in element.findall("{*}NumberFormat"))
            units[_get(element, "ID")] = _NAMED_FORMATS.get(code) or unit_in(code)
        elif kind == "Column":
            columns = _place(element, next_column, "Span")
            sheet.hidden_columns += [columns] * (_get(element, "Hidden") == "1")
            next_column = columns.stop
        elif kind == "Row":
            rows = _place(element, next_row, "Span")
            sheet.hidden_rows += [rows] * (_get(element, "Hidden") == "1")
            _read_row(element, rows.start, sheet, units, budget)
            next_row = rows.stop
            element.clear()
        elif kind == "Worksheet":
            sheet.name, sheet.hidden = (
                _get(element, "Name"),
                "Hidden" in element.findtext(".//{*}Visible", ""),
            )
            yield sheet
            sheet, next_row, next_column = Sheet(), 0, 0


def _get(element: Element, name: str) -> str:
    return element.get(f"{{{NAMESPACE}}}{name}") or element.get(name, "")


def _place(element: Element, following: int, more: str) -> range:
    first = max(int(_get(element, "Index") or 0) - 1, following)
    return range(first, first + 1 + int(_get(element, more) or 0))


def _read_row(element: Element, row: int, sheet: Sheet, units: dict[str, str], budget: Budget) -> None:
    cells: list[Any] = []
    following = 0
    for cell in element.findall("{*}Cell"):
        columns, down = _place(cell, following, "MergeAcross"), int(_get(cell, "MergeDown") or 0)
        following = columns.stop
        if (value := _value(cell)) != "":
            budget.check(row + 1, columns.start + 1)
            cells += [*[""] * (columns.start - len(cells)), value]
            sheet.show_unit(units.get(_get(cell, "StyleID")), row, columns.start)
            if down or len(columns) > 1:
                sheet.merged.append((row, columns.start, row + down, columns[-1]))
    if cells:
        sheet.rows += [*([] for _skipped in range(row - len(sheet.rows))), cells]


def _value(cell: Element) -> Any:
    data = cell.find("{*}Data")
    if data is None:
        return UNCALCULATED if _get(cell, "Formula") else ""
    kind, text = _get(data, "Type"), "".join(data.itertext())
    if kind == "String":
        return text
    if not text.strip():
        return UNCALCULATED if _get(cell, "Formula") or kind == "Error" else ""
    try:
        if kind == "DateTime":
            moment = datetime.fromisoformat(text)
            return moment - _TIME_ZERO if moment.year <= 1900 else moment
        return {"Number": float, "Boolean": lambda flag: flag == "1"}.get(kind, str)(text)
    except ValueError:
        return text
