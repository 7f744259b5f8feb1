"""A large public file on a cluster, and visitors who read it slowly."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

_STORE = """
import os
from django.urls import reverse
from django.utils import timezone
from core.files.services import store_document
file = store_document(os.urandom({size}), name="large.zip", now=timezone.now(), is_public=True)
print(reverse("file", args=[file.pk]))
"""
MB = 2**20


def public_file(cluster, *, megabytes=20):
    """Its address."""
    done = cluster.rezerv("manage", "shell", "-c", _STORE.format(size=megabytes * MB))
    assert done.returncode == 0, done.stderr
    return done.stdout.split()[-1]


def start_download(server, path):
    """The answer with its body unread. Closing it hangs up."""
    connection = server.connect()
    connection.request("GET", path, headers={"Accept-Language": "en", "Connection": "close"})
    return connection.getresponse()


@contextmanager
def slow_downloads(server, path, *, readers, megabits=2):
    """All have begun when the block starts. Afterwards the list has the bytes that each has read."""
    over, read = threading.Event(), []

    def keep_reading(answer):
        total = 0
        with closing(answer):
            while not over.wait(0.1):
                total += len(answer.read(megabits * 10**6 // 80))
        return total

    answers = [start_download(server, path) for _ in range(readers)]
    assert [answer.status for answer in answers] == [200] * readers
    with ThreadPoolExecutor(readers) as pool:
        totals = pool.map(keep_reading, answers)
        try:
            yield read
        finally:
            over.set()
    read += totals
