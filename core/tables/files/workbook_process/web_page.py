"""An HTML page as Excel opens it: one sheet, with the text around its tables as rows of their own."""

import re
from html.parser import HTMLParser

from .sheets import Budget, Sheet

_BREAKS = {"br", "p", "div", "caption", "li", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSEEN = {"script", "style", "title", "xml"}
_HIDDEN = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_FIGURE = re.compile(r"-?[\d\s]+(?:[.,]\d+){0,2}")

Attributes = dict[str, str | None]


def web_page_sheet(text: str, budget: Budget) -> Sheet:
    page = _Page(budget)
    page.feed(text)
    page.close()
    page.end_text()
    return page.sheet


class _Page(HTMLParser):
    """End tags may be left out, so each start also ends what came before it."""

    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self.budget, self.sheet = budget, Sheet()
        self.text: list[str] = []
        self.cell: Attributes | None = None
        self.is_unseen = self.is_in_row = False
        self.covered_to: dict[int, int] = {}
        """By column, the last row that a merged cell takes."""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        self.is_unseen = tag in _UNSEEN or (self.is_unseen and ":" in tag)
        self._boundary(tag)
        if tag == "tr" or (tag in ("td", "th") and not self.is_in_row):
            row, self.is_in_row = len(self.sheet.rows), True
            self.sheet.rows.append([])
            self.sheet.hidden_rows += [range(row, row + 1)] * _is_hidden(attributes)
        if tag in ("td", "th"):
            self.cell = attributes

    def handle_endtag(self, tag: str) -> None:
        self.is_unseen &= tag not in _UNSEEN
        self._boundary(tag)
        if tag == "table":
            self.sheet.rows.append([])

    def handle_data(self, data: str) -> None:
        if not self.is_unseen:
            self.text.append(data)

    def _boundary(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th") or (tag in _BREAKS and self.cell is None):
            self.end_text()
        elif tag in _BREAKS:
            self.text.append(" ")
        self.is_in_row &= tag not in ("table", "tr")
        if tag == "table":
            self.covered_to.clear()

    def end_text(self) -> None:
        text, cell = " ".join("".join(self.text).split()), self.cell
        self.text, self.cell = [], None
        if cell is not None:
            self._add_cell(text, cell)
        elif text and not self.is_in_row:
            self.sheet.rows.append([text])

    def _add_cell(self, text: str, cell: Attributes) -> None:
        row, cells = len(self.sheet.rows) - 1, self.sheet.rows[-1]
        while self.covered_to.get(len(cells), -1) >= row:
            cells.append("")
        column, rows, columns = len(cells), _span(cell.get("rowspan")), _span(cell.get("colspan"))
        self.budget.check(row + 1, column + columns)
        # Excel and LibreOffice show a figure rounded, and keep its value in an attribute.
        exact = cell.get("x:num") or cell.get("sdval")
        cells += [float(exact) if exact and _FIGURE.fullmatch(text) else text, *[""] * (columns - 1)]
        if rows * columns > 1:
            self.sheet.merged.append((row, column, row + rows - 1, column + columns - 1))
            self.covered_to |= dict.fromkeys(range(column, column + columns), row + rows - 1)
        if _is_hidden(cell) and range(column, column + columns) not in self.sheet.hidden_columns:
            self.sheet.hidden_columns.append(range(column, column + columns))


def _span(count: str | None) -> int:
    return max(int(count), 1) if count and count.strip().isdecimal() else 1


def _is_hidden(attributes: Attributes) -> bool:
    return "hidden" in attributes or _HIDDEN.search(attributes.get("style") or "") is not None
