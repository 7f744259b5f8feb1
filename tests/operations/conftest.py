from contextlib import ExitStack

import pytest

from tests.support.cluster import Cluster


@pytest.fixture
def new_installation():
    """`new_installation()` is an empty one on SQLite; with `services=True`, on servers that are running."""

    def make(*, services=False, **settings):
        cluster = clusters.enter_context(Cluster(services=services, web_processes=1, **settings))
        for server in cluster.servers:
            server.start()
        return cluster

    with ExitStack() as clusters:
        yield make
