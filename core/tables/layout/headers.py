"""Finding a sheet's header: one row or two, by its words or where a person says that it is."""

from core.tables.cells import Cell, accepts
from core.tables.files.delimited import HEAD_ROWS
from core.tables.files.grid import Grid
from core.tables.layout.captions import caption_faults, titles_of
from core.tables.layout.choices import NO_CHOICES, NOT_READ, Choices, fingerprint
from core.tables.layout.columns import DATE, HOUR, Layout
from core.tables.layout.placing import Caption, Header, Placing
from core.tables.layout.wording import is_step_label, match_header


def find_header(grid: Grid, layout: Layout) -> Header | None:
    """For a caller that reads the rows itself: the header, with the faults of its titles too."""
    header = locate_header(grid, layout)
    if header and header.is_complete:
        header.faults += caption_faults(grid, header, layout, titles_of(grid, header))
    return header


def locate_header(grid: Grid, layout: Layout, choices: Choices = NO_CHOICES) -> Header | None:
    """The first of the top rows that fits the layout best."""
    rows = grid.filled_rows(HEAD_ROWS)
    if choices.first_row:
        row = next((row for row in rows if fingerprint(grid, row) == choices.first_row), None)
        return None if row is None else _chosen_header(grid, layout, row, choices)
    best = None
    for row in rows:
        header = Placing(grid, layout, Header(row, row, [], cells=grid.row(row))).header()
        both = _of_two_rows(grid, layout, row, NO_CHOICES)
        if both and _merit(both) > _merit(header):
            lower = Placing(grid, layout, Header(row + 1, row + 1, [], cells=grid.row(row + 1))).header()
            header = both if _merit(both) > _merit(lower) else header
        if header.found and (best is None or header.rank > best.rank):
            best = header
            if header.is_complete and not header.across:
                break
    return best


def _merit(header: Header) -> tuple[bool, bool, int]:
    return header.is_complete, not header.faults, header.found


def _chosen_header(grid: Grid, layout: Layout, row: int, choices: Choices) -> Header:
    if not choices.has_headers:
        unnamed: dict[int, Cell] = dict.fromkeys(range(grid.ids.shape[1]), "")
        chosen = dict.fromkeys(unnamed, NOT_READ) | dict(choices.columns)
        return Placing(grid, layout, Header(row - 1, row - 1, [], cells=unnamed), chosen).header()
    alone = Placing(grid, layout, Header(row, row, [], cells=grid.row(row)), choices.columns).header()
    joined = (_of_two_rows(grid, layout, upper, choices) for upper in (row - 1, row))
    return max([alone, *filter(None, joined)], key=_merit)


def _of_two_rows(grid: Grid, layout: Layout, row: int, choices: Choices) -> Header | None:
    """A row of groups, such as “Step 1”, over a row of their columns."""
    if not 0 <= row < len(grid.ids) - 1:
        return None
    upper, lower = grid.row(row), grid.row(row + 1)
    if not upper or not lower or any(accepts(DATE.parse, cell) for cell in lower.values()):
        return None
    if not any(isinstance(cell, str) and any(map(str.isalpha, cell)) for cell in lower.values()) and (
        min(lower) <= min(upper)
    ):
        return None  # figures from the first column on are data
    header = Header(row + 1, row + 1, [], cells=dict(upper), top=row)
    for at, cell in lower.items():
        start = max((each for each in upper if each <= at), default=None)
        # A group goes on to the right for as long as it has columns below.
        if start is None or not lower.keys() >= set(range(start, at)):
            header.cells[at] = cell
        else:
            header.cells[at] = _joined(upper[start], cell, layout)
            if header.cells[at] is cell:
                header.captions.append(Caption(upper[start], row, start))
    header.cells = dict(sorted(header.cells.items()))
    header = Placing(grid, layout, header, choices.columns).header()
    return header if header.is_complete else None


def _joined(group: Cell, own: Cell, layout: Layout) -> Cell:
    of_group = match_header(group, layout)
    if accepts(HOUR.parse, own) and not (of_group and of_group.column.name in layout.repeated):
        return own
    own_text = f"{own:g}" if isinstance(own, float) else own
    for text in (f"{own_text}, {group}", f"{group}, {own_text}"):
        if (match := match_header(text, layout)) and match.is_understood:
            return text
    stands_alone = match_header(own, layout) and not is_step_label(group)
    return own if stands_alone else f"{group}, {own_text}"
