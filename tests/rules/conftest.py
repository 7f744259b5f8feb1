"""Clauses and readings of docs/rules/ that no test of a single subject holds whole."""

from tests.settlement.conftest import flow, quick_pdfs, ready  # noqa: F401 - fixtures
