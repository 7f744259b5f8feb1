"""Copies of rows at earlier dates. A day through the services takes seconds, and its copy a few hundredths.

Whatever tables the services wrote are copied, so a new feature's rows are in the history without a change here.
Copies are fit for lists and sums. Their receipts, seals and signatures are the originals', and wouldn't verify.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from functools import cache
from itertools import count
from typing import Any
from uuid import UUID, uuid4

from django.apps import apps
from django.db import connection, models

Model = type[models.Model]
Rows = dict[Model, set[Any]]
"""Primary keys by table."""

_ID_OR_DATE = re.compile(r"[0-9a-f]{8}(?:-?[0-9a-f]{4}){3}-?[0-9a-f]{12}|\b20\d\d-[01]\d-[0-3]\d(?!\d)")
_serials = count(1)


def _tables() -> list[Model]:
    return [model for model in apps.get_models(include_auto_created=True) if not model._meta.proxy]


def _keys() -> Rows:
    return {model: set(model._base_manager.values_list("pk", flat=True)) for model in _tables()}


@contextmanager
def new_rows() -> Iterator[Rows]:
    """Filled at the end with the rows that were added meanwhile."""
    before = _keys()
    added: Rows = {}
    yield added
    added.update({model: new for model, keys in _keys().items() if (new := keys - before[model])})


def referring_to(seeds: Iterable[UUID], among: Rows) -> Rows:
    """The rows that have one of these ids in any column, those that have one of theirs, and so on."""
    cells = {
        (model, row[0]): set(map(str, row))
        for model, keys in among.items()
        for row in model._base_manager.filter(pk__in=keys).values_list("pk", *_attnames(model))
    }
    wanted = set(map(str, seeds))
    found: Rows = {}
    while reached := [place for place, values in cells.items() if values & wanted]:
        for model, key in reached:
            del cells[model, key]
            found.setdefault(model, set()).add(key)
            wanted.update([str(key)] if isinstance(key, UUID) else [])
    return found


def _attnames(model: Model) -> list[str]:
    return [field.attname for field in model._meta.local_concrete_fields]


class Shift:
    """One copy's new ids and dates, for a value of any type as the database gives it."""

    def __init__(self, ids: Iterable[UUID], days: int) -> None:
        self.offset, self.serial = timedelta(days=days), next(_serials)
        self.ids = {old: uuid4() for old in ids}
        self._words = {write(old): write(new) for old, new in self.ids.items() for write in (str, _hex)}
        self.text = cache(lambda text: _ID_OR_DATE.sub(self._word, text))

    def __call__(self, value: Any) -> Any:
        if isinstance(value, str):
            return self._words.get(value) or self.text(value)
        if isinstance(value, date):
            return value + self.offset
        return self.ids.get(value, value) if isinstance(value, UUID) else value

    def _word(self, match: re.Match[str]) -> str:
        if len(word := match[0]) == len("2027-01-15"):
            return (date.fromisoformat(word) + self.offset).isoformat()
        return self._words.get(word, word)


def _hex(key: UUID) -> str:
    return key.hex


Mend = Callable[[dict[str, Any], Shift], dict[str, Any]]
"""Gives the columns of a copy that shifting alone gets wrong, from the original row."""


class Template:
    def __init__(self, rows: Rows, mends: dict[Model, Mend]) -> None:
        self._ids = {key for keys in rows.values() for key in keys if isinstance(key, UUID)}
        probe = Shift(self._ids, -1)
        self._tables = [_Table(model, keys, probe, mends.get(model)) for model, keys in rows.items()]

    def copy(self, *, days: int) -> None:
        """In a transaction, since rows come in no order."""
        shift = Shift(self._ids, days)
        with connection.cursor() as cursor:
            for table in self._tables:
                cursor.executemany(table.insert, table.copies(shift))


class _Table:
    def __init__(self, model: Model, keys: set[Any], probe: Shift, mend: Mend | None) -> None:
        meta, quote, self._mend = model._meta, connection.ops.quote_name, mend
        fields = [field for field in meta.local_concrete_fields if field is not meta.auto_field]
        self._names = [field.attname for field in fields]
        table, columns = quote(meta.db_table), ", ".join(quote(str(field.column)) for field in fields)
        self.insert = f"INSERT INTO {table} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})"
        with connection.cursor() as cursor:
            cursor.execute(
                f"SELECT {columns} FROM {table} WHERE {quote(str(meta.pk.column))} IN ({', '.join(['%s'] * len(keys))})",
                [meta.pk.get_db_prep_value(key, connection) for key in keys],
            )
            self._rows = cursor.fetchall()
        self._moving = [
            at for at in range(len(fields)) if any(probe(row[at]) != row[at] for row in self._rows)
        ]
        moving = {fields[at].name for at in self._moving}
        unique = [[field.name] for field in fields if field.unique]
        unique += [list(getattr(each, "fields", ())) for each in meta.constraints]
        places = {field.name: at for at, field in enumerate(fields)}
        # Such as an auction's number, which has neither an id nor a date in it.
        self._numbered = [places[names[-1]] for names in unique if names and not moving.intersection(names)]

    def copies(self, shift: Shift) -> list[list[Any]]:
        copies = []
        for original in self._rows:
            row = list(original)
            for at in self._moving:
                row[at] = shift(row[at])
            for at in self._numbered:
                row[at] = _renumbered(row[at], shift.serial)
            if self._mend:
                for name, value in self._mend(dict(zip(self._names, original, strict=True)), shift).items():
                    row[self._names.index(name)] = value
            copies.append(row)
        return copies


def _renumbered(value: Any, serial: int) -> Any:
    if isinstance(value, int):
        return value + serial * 100_000
    return value and f"{value}-{serial}"
