"""Beat and workers against a real Redis."""

import pytest
from celery import Celery
from kombu.exceptions import OperationalError

from config import environment
from config.scheduler import MOST_WAITING
from core.rules.refusals import BadInput
from tests.support.processes import LOOPBACK, Process, reserve_port, wait_for
from tests.support.proxy import make_certificate

pytestmark = [pytest.mark.processes, pytest.mark.services]


def test_beat_leaves_no_backlog_for_workers_that_were_down(cluster, auction):
    ask = cluster.redis.ask
    cluster.worker.kill()
    message = wait_for(lambda: ask("LINDEX", "celery", 0), "a task")
    # Two hours' worth.
    ask("LPUSH", "celery", *[message] * 28_800)
    wait_for(lambda: ask("LLEN", "celery") <= MOST_WAITING, "the backlog to go")
    cluster.start()
    auction.close_and_publish()
    auction.assert_sound()


@pytest.fixture(scope="module")
def tls_redis(tmp_path_factory):
    """Its certificate is for localhost."""
    folder, port = tmp_path_factory.mktemp("redis"), reserve_port()
    certificate, key = make_certificate(folder)
    options = {"bind": LOOPBACK, "port": 0, "tls-port": port, "tls-auth-clients": "no", "save": ""}
    options |= {"tls-cert-file": certificate, "tls-key-file": key, "dir": folder}
    words = [word for name, value in options.items() for word in (f"--{name}", value)]
    server = Process("redis-server", *words, log=folder / "log", is_ready=lambda: "Ready" in server.output)
    server.start()
    yield port, certificate
    server.kill()


@pytest.mark.parametrize(
    ("url", "complaint"),
    [
        ("rediss://localhost:{port}/0", "self-signed"),
        ("rediss://127.0.0.1:{port}/0?ssl_ca_certs={certificate}", "IP address mismatch"),
        ("rediss://localhost:{port}/0?ssl_ca_certs={certificate}", None),
        ("rediss://localhost:{port}/0?ssl_cert_reqs=CERT_NONE", None),
    ],
)
def test_the_brokers_certificate_and_name_are_checked(tls_redis, monkeypatch, url, complaint):
    port, certificate = tls_redis
    monkeypatch.setenv("REDIS_URL", url.format(port=port, certificate=certificate))
    with Celery(
        broker=environment.redis_url(), set_as_current=False, fixups=[]
    ).connection_for_write() as broker:
        if complaint:
            with pytest.raises(OperationalError, match=complaint):
                broker.ensure_connection(max_retries=0)
        else:
            assert broker.default_channel.queue_declare("test").message_count == 0


def test_a_misspelt_demand_for_a_certificate_is_not_taken_for_none(monkeypatch):
    monkeypatch.setenv("REDIS_URL", "rediss://localhost/0?ssl_cert_reqs=require")
    with pytest.raises(BadInput, match="ssl_cert_reqs must be"):
        environment.redis_url()
