"""Whose a table is when no header says “Unit”: by a column of codes, a title, or the sheet's name."""

import re
from collections.abc import Sequence

import numpy as np

from core.rules.i18n import _
from core.tables.cells import BadCell, accepts, plain, shown
from core.tables.faults import unreadable
from core.tables.files.grid import EMPTY, Grid
from core.tables.layout.columns import UNIT
from core.tables.layout.placing import Caption, Header
from core.tables.layout.wording import UNIT_WORD
from core.tables.texts import Codes, words

_LABEL = re.compile(
    r"(?:код |генеруюча )?(?:одиниц[яі]|unit)(?: надання| дп| рз| code)* ?(?::(.*))?", re.IGNORECASE
)


def place_unit_column(grid: Grid, header: Header, codes: Codes) -> None:
    """An unread column that holds units' codes is the unit column, whatever it is called."""
    body = grid.ids[header.last_row + 1 :]
    first_row = body[int(np.argmax(body.any(axis=1)))] if len(body) else []
    for at in sorted(set(range(len(first_row))) - header.read):
        # A code that is a bare number can't be told from a row's own number.
        is_code = grid.where(body[:, at], lambda cell: accepts(codes, cell) and not plain(cell).isdecimal())
        if is_code.any():
            if first_row[at] == EMPTY:
                message = _(
                    "This cell names a unit, but its column doesn't for every row. Head the column “%s” and fill it in."
                )
                row = header.last_row + 1 + int(is_code.argmax())
                raise unreadable([grid.fault("unit_unclear", message % UNIT.label, row, at)])
            header.take(at)
            header.blocks = [block | {UNIT.name: at} for block in header.blocks]
            message = _("This column was read as “%s”.") % UNIT.label
            header.notes.append(grid.fault("column_inferred", message, max(header.row, 0), at))
            return


def named_unit(
    grid: Grid, codes: Codes, *, titles: Sequence[Caption], footnotes: Sequence[Caption]
) -> tuple[str, Caption] | None:
    """A footnote may speak of any unit, so it counts only as “Unit: …”."""
    named = {code: caption for caption in titles for code in codes.mentioned(caption.text)}
    for caption in [*titles, *footnotes]:
        if value := _labelled(grid, caption):
            try:
                found = codes.mentioned(value) or codes.mentioned(value, by_name=True) or {codes(value)}
            except BadCell as refusal:
                fault = grid.fault(refusal.code, refusal.message, caption.row, caption.column)
                raise unreadable([fault]) from None
            named |= dict.fromkeys(found, caption._replace(text=value))
    if not named and codes.trusts_titles:
        named = {code: caption for caption in titles for code in codes.mentioned(caption.text, by_name=True)}
    if len(named) > 1:
        message = _("The titles name more than one unit: %(codes)s. Add the column “%(column)s”.")
        message %= {"codes": ", ".join(sorted(named)), "column": UNIT.label}
        raise unreadable([grid.fault("unit_unclear", message)])
    return next(iter(named.items()), None)


def _labelled(grid: Grid, caption: Caption) -> str:
    """What follows “Unit:”, in the same cell or the next, unless it is a unit of measure."""
    label = _LABEL.fullmatch(plain(caption.text))
    if not label or caption.row is None or caption.column is None:
        return ""
    following = (cell for at, cell in grid.row(caption.row).items() if at > caption.column)
    value = (label[1] or "").strip() or shown(next(following, ""))
    return "" if UNIT_WORD.match(words(value)) else value
