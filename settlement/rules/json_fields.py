"""The names that release 1.0.0 had here."""

from core.rules.json_fields import Choice, Fields

__all__ = ["Choice", "Fields"]
