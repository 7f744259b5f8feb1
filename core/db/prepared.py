"""Queries that are compiled once. Django takes several times longer to build one than to run it.

`prepared` is only for what every offer runs. It leans on Django's compiler, which
tests/speed/test_prepared.py watches.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from datetime import date, datetime
from functools import cache, lru_cache, wraps
from itertools import groupby
from typing import Any, ParamSpec, TypeVar
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connections, models

P = ParamSpec("P")
M = TypeVar("M", bound=models.Model)

# A longer list is rare and its length varies, so its query isn't worth keeping.
LONGEST_LIST = 20

_FIELDS: dict[type, models.Field] = {
    str: models.TextField(),
    UUID: models.UUIDField(),
    date: models.DateField(),
    datetime: models.DateTimeField(),
}


class _Blank(models.Expression):
    """Stands for an argument, or for one item of a list, while the query is compiled."""

    def __init__(self, *place: int) -> None:
        super().__init__()
        self.place = place

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        return "%s", (self,)

    def filled(self, arguments: Any, connection: Any) -> Any:
        for index in self.place:
            arguments = arguments[index]
        return _FIELDS[type(arguments)].get_db_prep_value(arguments, connection)


def prepared(build: Callable[P, models.QuerySet[M]]) -> Callable[P, list[M]]:
    """`build` must only hand its arguments to lookups: values of `_FIELDS`, or lists of them for `field__in`.

    They are positional. Filter a relation by a list as `unit__id__in`, and prefetch nothing.
    """
    build_from: Callable[..., Any] = build

    @lru_cache(maxsize=64)
    def compiled(lengths: tuple[int | None, ...]) -> tuple[Any, Any, str, Any]:
        rows = build_from(
            *(
                _Blank(place) if length is None else [_Blank(place, item) for item in range(length)]
                for place, length in enumerate(lengths)
            )
        )
        compiler = rows.query.get_compiler(DEFAULT_DB_ALIAS)
        sql, params = compiler.as_sql()
        converters = compiler.get_converters([column for column, _sql, _alias in compiler.select])
        compiler.get_converters = lambda _columns: converters
        return rows.query, compiler, sql, params

    @wraps(build)
    def run(*arguments: Any) -> list[M]:
        if not all(map(_fits_a_blank, arguments)):
            return list(build_from(*arguments))
        lengths = tuple(len(each) if isinstance(each, list) else None for each in arguments)
        query, compiler, sql, params = compiled(lengths)
        connection = connections[DEFAULT_DB_ALIAS]
        values = [each.filled(arguments, connection) if isinstance(each, _Blank) else each for each in params]
        # Copies, since threads share what was compiled.
        query, compiler = copy(query), copy(compiler)
        compiler.connection, compiler.as_sql = connection, lambda: (sql, values)
        query.get_compiler = lambda using: compiler
        with _planned_once(connection):
            return list(models.QuerySet(query.model, query))

    return run  # type: ignore[return-value]


def insert(*rows: models.Model) -> None:
    """New rows of any models, in one round trip where the database allows. A serial id isn't read back."""
    connection = connections[DEFAULT_DB_ALIAS]
    if connection.vendor != "postgresql" or not 0 < len(rows) <= LONGEST_LIST:
        for model, alike in groupby(rows, type):
            models.QuerySet[models.Model](model).bulk_create(alike)
        return
    values = [
        field.get_db_prep_save(field.pre_save(row, add=True), connection)
        for row in rows
        for field in _given_fields(type(row))
    ]
    with _planned_once(connection), connection.cursor() as cursor:
        cursor.execute(_inserting(*map(type, rows)), values)
    for row in rows:
        row._state.adding, row._state.db = False, DEFAULT_DB_ALIAS


@cache
def _given_fields(model: type[models.Model]) -> list[Any]:
    return [field for field in model._meta.concrete_fields if field is not model._meta.auto_field]


@lru_cache(maxsize=64)
def _inserting(*row_models: type[models.Model]) -> str:
    quoted, parts = connections[DEFAULT_DB_ALIAS].ops.quote_name, []
    for number, model in enumerate(row_models):
        columns = [quoted(field.column) for field in _given_fields(model)]
        table, blanks = quoted(model._meta.db_table), ", ".join(["%s"] * len(columns))
        parts.append(f"row_{number} AS (INSERT INTO {table} ({', '.join(columns)}) VALUES ({blanks}))")
    return f"WITH {', '.join(parts)} SELECT"


def _fits_a_blank(argument: object) -> bool:
    """Anything else, such as None or an empty list, may change the query itself."""
    items = argument if isinstance(argument, list) else [argument]
    return 0 < len(items) <= LONGEST_LIST and all(type(item) in _FIELDS for item in items)


@contextmanager
def _planned_once(connection: Any) -> Iterator[None]:
    """PostgreSQL keeps the plan of a query whose values come apart from its text."""
    if connection.vendor != "postgresql":
        yield
        return
    from django.db.backends.postgresql.base import ServerBindingCursor

    connection.close_if_health_check_failed()
    connection.ensure_connection()
    driver = connection.connection
    usual = driver.cursor_factory, driver.prepare_threshold
    driver.cursor_factory, driver.prepare_threshold = ServerBindingCursor, 0
    try:
        yield
    finally:
        driver.cursor_factory, driver.prepare_threshold = usual
