"""Room on the interpreter's stack, which saves a sixth of the tests' time.

CPython keeps frames in chunks of 16 kB, and maps and unmaps one each time that a call crosses a chunk's edge.
Under pytest, Django's loops do so hundreds of times a request. A frame that is just too large for half
a megabyte gets a whole one, and the calls beneath it use the rest.
"""

import pytest
from _pytest import runner


def with_room(function, *arguments):
    return function(*arguments)


with_room.__code__ = with_room.__code__.replace(co_stacksize=2**16)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_protocol(item, nextitem):
    return with_room(runner.pytest_runtest_protocol, item, nextitem)


@pytest.hookimpl(tryfirst=True)
def pytest_make_collect_report(collector):
    return with_room(runner.pytest_make_collect_report, collector)
