"""A private installation in the production shape, which this process joins to set the stage."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from config.startup import load_django
from tests.support.cluster import ROOT, Cluster

WEB_PROCESSES = max(2, min(os.cpu_count() or 2, 4))


@contextmanager
def installation() -> Iterator[Cluster]:
    """Once in a process. Modules that use models can be imported only inside it."""
    settings = {"DJANGO_SETTINGS_MODULE": "benchmarks.site.settings", "PYTHONPATH": ROOT}
    with Cluster(web_processes=WEB_PROCESSES, REZERV_API_RATE=0, **settings) as cluster:
        cluster.start()
        os.environ.clear()
        os.environ.update(cluster.environment)
        load_django()

        from django.conf import settings as ours
        from django.core.management import call_command

        ours.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
        call_command("migrate", run_syncdb=True, verbosity=0)
        yield cluster
