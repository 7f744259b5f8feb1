"""Nothing that visitors do takes what an offer needs, and bursts of requests leave nothing behind."""

import json
import os
import socket
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import pytest

from benchmarks.soak import CONNECTIONS_A_PROCESS, soak
from tests.faults.market import IDLE_THREAD_SECONDS, Auction
from tests.support.downloads import MB, public_file, start_download
from tests.support.processes import LOOPBACK, wait_for
from tests.support.proxy import Proxy, nginx_program

pytestmark = [pytest.mark.processes, pytest.mark.services]


def test_bursts_and_pauses_leave_connections_threads_and_memory_flat(cluster, large_file):
    first, last = soak(cluster, large_file, bursts=2, pause=IDLE_THREAD_SECONDS + 0.5)
    assert first.failures == last.failures == 0
    assert 2 < first.connections <= last.connections <= 2 * CONNECTIONS_A_PROCESS
    # A burst starts about 20 threads, and downloads 40 MB.
    assert last.threads - first.threads < 8
    assert last.open_files - first.open_files < 8
    assert last.megabytes - first.megabytes < 30


@pytest.mark.skipif(not nginx_program(), reason="needs nginx")
def test_offers_and_pages_pass_stalled_downloads_behind_nginx(cluster, auction, large_file):
    auction.web = nginx = Proxy(cluster).start()
    with ExitStack() as held:
        downloads = [held.enter_context(start_download(nginx, large_file)) for _ in range(32)]
        assert [auction.offer(unit).status for unit in range(8)] == [200] * 8
        assert nginx.ask("GET", "/auctions/").status == 200
        assert len(downloads[0].read()) == 20 * MB


def test_one_machine_takes_offers_beside_stalled_downloads(machine):
    auction, file = Auction(machine), public_file(machine)
    with ExitStack() as held:
        assert {held.enter_context(start_download(machine.web, file)).status for _ in range(40)} == {200}
        assert auction.offer().status == 200


def test_a_download_too_many_is_refused_until_a_reader_hangs_up(cluster, auction, large_file):
    with ExitStack() as held:
        answers = (held.enter_context(start_download(cluster.web, large_file)) for _ in range(2 * 64 + 1))
        refused = next(answer for answer in answers if answer.status != 200)
        assert (refused.status, b"The platform is busy" in refused.read()) == (503, True)
        assert [auction.offer(unit).status for unit in range(8)] == [200] * 8
    pids = cluster.web.children()
    wait_for(lambda: not any(map(open_stored_files, pids)), "the files to be closed")
    assert cluster.web.ask("GET", large_file).status == 200


def open_stored_files(pid):
    return [fd for fd in Path(f"/proc/{pid}/fd").iterdir() if "/data/files/" in os.path.realpath(fd)]


@contextmanager
def unreadable(cluster, table):
    """Whoever reads the table hangs, as in a long report. Gives a count of them."""
    with cluster.postgres.connect() as holder, holder.transaction():
        holder.execute(f"LOCK TABLE {table}")
        waiting = "SELECT count(*) FROM pg_locks WHERE relation = %s::regclass AND NOT granted"
        yield lambda: cluster.postgres.sql(waiting, table)[0][0]


@pytest.mark.parametrize(("is_signed_in", "connections"), [(False, 2), (True, 3)])
def test_offers_and_probes_pass_reports_that_hang(cluster, auction, is_signed_in, connections):
    headers = {"Authorization": f"Bearer {cluster.cast['officers'][0]}"} if is_signed_in else {}
    with ExitStack() as held:
        readers = [held.enter_context(closing(cluster.web.connect())) for _ in range(60)]
        with unreadable(cluster, "providers_publication") as hanging:
            for reader in readers:
                reader.request("GET", "/api/v1/register/documents/", headers=headers)
            wait_for(lambda: hanging() >= connections, "the reports")
            assert [auction.offer(unit).status for unit in range(8)] == [200] * 8
            assert cluster.web.ask("GET", "/readyz").status == 200
            assert hanging() <= 2 * connections
        assert {reader.getresponse().status for reader in readers} == {200}


def test_offers_pass_senders_who_stall_and_a_body_cut_short_saves_nothing(cluster, auction):
    steps = [{"date": auction.day, "hour": 1, "price": "10.00", "volume_mw": 50}]
    body = json.dumps({"fuel": "gas", "steps": steps})
    request = (
        f"PUT {auction.path}offers/P0-0/ HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
        f"Authorization: Bearer {auction.units[0]['token']}\r\nContent-Length: {len(body) + 1}\r\n\r\n{body}"
    )
    with ExitStack() as held:
        for _ in range(24):
            held.enter_context(socket.create_connection((LOOPBACK, cluster.web.port))).sendall(
                request.encode()
            )
        assert [auction.offer(unit).status for unit in range(1, 9)] == [200] * 8
    assert auction.offer(0).json()["serial"] == 1


@pytest.mark.parametrize("shape", ["cluster", "machine"])
def test_a_chunked_body_is_read(request, shape):
    installation = request.getfixturevalue(shape)
    token = installation.cast["officers"][0]
    draft = {"title": "Before", "justification": "A cold spell"}
    path = f"/api/v1/auctions/{installation.web.ask('POST', '/api/v1/auctions/', draft, token=token).json()['id']}/"
    assert installation.web.ask("PATCH", path, iter([b'{"title":', b' "After"}']), token=token).status == 200
    assert installation.web.ask("GET", path, token=token).json()["title"] == "After"
