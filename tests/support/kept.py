"""Fixtures that run their services once, and give each later test a copy of what they made.

    @pytest.fixture
    @kept
    def flow(clock, officer, alpha): ...

A copy has the rows, the stored files, the clock's time and the returned value, so such a fixture must change nothing
else. It is used only after the very same fixtures as the first time, and only if those that wrote rows were kept too.
Otherwise the fixture simply runs.
"""

import sys
from copy import deepcopy
from dataclasses import dataclass, field
from functools import lru_cache, wraps

import pytest
from django.conf import settings
from django.db import connection
from django.utils import timezone

from config.environment import PACKAGES
from tests.support import rows


@dataclass
class Trail:
    """What has been set up for the running test."""

    fixtures: list = field(default_factory=list)
    is_repeatable: bool = True
    clock: object = None
    values: list = field(default_factory=list)
    """Of the kept fixtures."""
    tables: dict = field(default_factory=dict)
    """As the last kept fixture left them."""


class Copy:
    def __init__(self, value, trail):
        self.before, self.tables, self.now = trail.tables, rows.read(), timezone.now()
        self.files = {path: path.read_bytes() for path in rows.stored_files()}
        self.earlier_values, self.value = deepcopy((trail.values, value))

    def restore(self, trail):
        rows.change(self.before, self.tables)
        for path, content in self.files.items():
            if not path.exists() or path.read_bytes() != content:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content)
        if trail.clock:
            trail.clock.move_to(self.now)
        # Where the value holds an earlier fixture's, as `flow.provider` is `alpha`, the copy holds this test's.
        pairs = list(zip(self.earlier_values, trail.values, strict=True))
        copied = {id(theirs): ours for theirs, ours in pairs}
        for theirs, ours in pairs:
            if hasattr(ours, "__dict__"):
                ours.__dict__ = deepcopy(vars(theirs), copied)
        return deepcopy(self.value, copied)


_trail, _copies = Trail(), {}


def kept(build):
    @wraps(build)
    def restore_or_build(**fixtures):
        trail = _trail
        key = (build, *trail.fixtures, connection.in_atomic_block, settings.KEYRING_PATH, settings.MEDIA_ROOT)
        if trail.is_repeatable and (copy := _copies.get(key)):
            value = copy.restore(trail)
        elif trail.is_repeatable and rows.read() == trail.tables:
            value = build(**fixtures)
            copy = _copies[key] = Copy(value, trail)
        else:
            trail.is_repeatable = False
            return build(**fixtures)
        trail.values.append(value)
        trail.tables = copy.tables
        return value

    return restore_or_build


@lru_cache(maxsize=1)
def _caches_by_id(_module_count):
    """The product remembers some things by a row's UUID, which copies repeat."""
    ours = [module for name, module in list(sys.modules.items()) if name.partition(".")[0] in PACKAGES]
    cached = {each for module in ours for each in vars(module).values() if type(each) is type(_caches_by_id)}
    return [each for each in cached if "UUID" in str(getattr(each, "__annotations__", ""))]


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup():
    global _trail
    if _trail.values:
        for cached in _caches_by_id(len(sys.modules)):
            cached.cache_clear()
    _trail = Trail()


@pytest.hookimpl(wrapper=True)
def pytest_fixture_setup(fixturedef, request):
    value = yield
    if fixturedef.scope == "function":
        _trail.fixtures.append(fixturedef.func)
        _trail.is_repeatable &= not hasattr(request, "param")
    if fixturedef.argname == "clock":
        _trail.clock = value
    return value
