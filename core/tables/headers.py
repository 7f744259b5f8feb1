"""Release 1.0.0's name for `core.tables.layout.headers`."""

from core.tables.layout.headers import Header, Match, find_header, is_total

__all__ = ["Header", "Match", "find_header", "is_total"]
