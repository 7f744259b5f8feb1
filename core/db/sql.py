"""Plain SQL, for the few reads that every offer runs and that take the ORM longer to build than to run."""

from datetime import date
from typing import TypeVar
from uuid import UUID

from django.db import connection, models

M = TypeVar("M", bound=models.Model)

_FIELDS: dict[type, models.Field] = {UUID: models.UUIDField(), date: models.DateField()}


def select(model: type[M], sql: str, **values: UUID | date) -> list[M]:
    """`sql` names its values as `%(name)s`, and must suit both databases. A column left out is deferred."""
    stored = {
        name: _FIELDS[type(value)].get_db_prep_value(value, connection) for name, value in values.items()
    }
    return list(model._default_manager.raw(sql, stored))
