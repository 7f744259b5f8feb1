"""The first migration names this field by this path."""

from core.db.fields import DecimalText as DecimalText
