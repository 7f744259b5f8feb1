"""Django works out a model's columns and joins for every query, in a tenth of the tests' time. Here it does so once.

The SQL is the same, as test_columns.py shows. Real processes and a thorough run have Django as it is.
"""

from contextlib import contextmanager
from unittest.mock import patch

import pytest
from django.db.models.sql.compiler import SQLCompiler

from tests.support.thorough import IS_THOROUGH

ORIGINALS = {name: getattr(SQLCompiler, name) for name in ("get_select", "_order_by_pairs")}
_JOINS = ("alias_map", "alias_refcount", "table_map")
_selects = {}


def _reads_whole_rows(query):
    unusual = query.annotations or query.extra or query.external_aliases or query._filtered_relations
    return query.default_cols and query.selected is None and not (unusual or query.combinator)


def _copied(joins):
    alias_map, alias_refcount, table_map = joins
    return dict(alias_map), dict(alias_refcount), {table: list(names) for table, names in table_map.items()}


def get_select(compiler, with_col_aliases=False):
    query = compiler.query
    if with_col_aliases or not _reads_whole_rows(query):
        return ORIGINALS["get_select"](compiler, with_col_aliases)
    names, are_deferred = query.deferred_loading
    key = (
        *(compiler.connection.vendor, query.model, query.alias_prefix, repr(query.select_related)),
        *(frozenset(names), are_deferred),
        *(
            (alias, join, join.join_type, query.alias_refcount[alias])
            for alias, join in query.alias_map.items()
        ),
    )
    if kept := _selects.get(key):
        select, joins = kept
        vars(query).update(zip(_JOINS, _copied(joins), strict=True))
    else:
        select = ORIGINALS["get_select"](compiler)
        _selects[key] = select, _copied(getattr(query, name) for name in _JOINS)
    return select


def _order_by_pairs(compiler):
    """Django first indexes every column, though an order by fields' names looks none of them up."""
    query, select = compiler.query, compiler.select
    if _reads_whole_rows(query) and not any(alias for _column, _sql, alias in select or ()):
        ordering = [*query.order_by, *query.get_meta().ordering]
        compiler.select = None if all(isinstance(each, str) for each in ordering) else select
    try:
        return list(ORIGINALS["_order_by_pairs"](compiler))
    finally:
        compiler.select = select


@contextmanager
def remembered():
    with patch.multiple(SQLCompiler, get_select=get_select, _order_by_pairs=_order_by_pairs):
        yield


@pytest.fixture(scope="session", autouse=not IS_THOROUGH)
def remembered_columns():
    with remembered():
        yield
