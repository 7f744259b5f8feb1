"""Release 1.0.0's name for `core.tables.layout.records`."""

from core.tables.layout.records import Records, is_dash

__all__ = ["Records", "is_dash"]
