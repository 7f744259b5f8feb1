"""Release 1.0.0's name for `core.tables.layout.headers`."""

from core.tables.layout.headers import find_header
from core.tables.layout.placing import Header
from core.tables.layout.wording import Match, is_total

__all__ = ["Header", "Match", "find_header", "is_total"]
