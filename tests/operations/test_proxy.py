"""deploy/nginx in real nginx, on loopback, in front of a real server."""

import json
import threading
from contextlib import ExitStack
from http.server import BaseHTTPRequestHandler, HTTPServer
from socket import inet_aton
from socketserver import BaseRequestHandler, UDPServer

import pytest

from tests.faults.market import Auction
from tests.support.cluster import ROOT
from tests.support.downloads import MB
from tests.support.processes import LOOPBACK, reserve_port, wait_for
from tests.support.proxy import Proxy, nginx_program

pytestmark = [pytest.mark.processes, pytest.mark.skipif(not nginx_program(), reason="needs nginx")]


def test_an_offer_of_the_largest_size_passes_the_tls_proxy_without_touching_its_disk(new_installation):
    port = reserve_port()
    installation = new_installation(REZERV_URL=f"https://localhost:{port}")
    cast = installation.seed(providers=1)
    nginx = Proxy(installation.start(), port=port).start()
    # From here on, whatever nginx tries to spool fails.
    (nginx.folder / "spool").rmdir()

    assert installation.web.ask("GET", "/").status == 301
    installation.web.connect, installation.cast = nginx.connect, cast
    assert "max-age" in installation.web.ask("GET", "/").headers["strict-transport-security"]
    assert installation.web.ask("GET", "/metrics").status == 403

    auction = Auction(installation)
    steps = [{"date": auction.day, "hour": 1, "price": "1987.65", "volume_mw": 50}]
    offer = json.dumps({"fuel": "gas", "steps": steps}).encode()
    route, token = f"{auction.path}offers/P0-0/", cast["units"][0]["token"]
    assert installation.web.ask("PUT", route, offer.ljust(32 * MB), token=token).json()["serial"] == 1
    assert "P0-0" not in nginx.output
    assert installation.web.ask("PUT", route, offer.ljust(48 * MB), token=token).status in (500, None)
    assert "spool" in nginx.output


class NameServer(BaseRequestHandler):
    """Answers every question with the server's `web_address`, to be kept for 600 s as Docker's does."""

    def handle(self):
        query, channel = self.request
        head = query[:2] + bytes.fromhex("8180 0001 0001 0000 0000")
        record = bytes.fromhex("c00c 0001 0001 00000258 0004") + inet_aton(self.server.web_address)
        channel.sendto(head + query[12:] + record, self.client_address)


class Container(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(f"{self.server.server_address[0]} {self.path}".encode())


def test_under_compose_nginx_follows_the_web_container_to_a_new_address(new_installation):
    port, names = reserve_port(), UDPServer((LOOPBACK, 0), NameServer)
    nginx = Proxy(new_installation())
    assert "upstream-compose.conf:/etc/nginx/rezerv/" in (ROOT / "deploy/compose.yaml").read_text()
    upstream = (ROOT / "deploy/nginx/upstream-compose.conf").read_text().replace(":8000", f":{port}")
    (nginx.folder / "more").mkdir()
    (nginx.folder / "more/upstream.conf").write_text(
        upstream.replace("127.0.0.11", f"{LOOPBACK}:{names.server_address[1]}")
    )
    with ExitStack() as running:
        for server in (names, *(HTTPServer((f"127.0.0.{last}", port), Container) for last in (2, 3))):
            threading.Thread(target=running.enter_context(server).serve_forever, args=[0.05]).start()
            running.callback(server.shutdown)
        names.web_address = "127.0.0.2"
        assert nginx.start().ask("GET", "/a%2Fb?c=d").body == b"127.0.0.2 /a%2Fb?c=d"
        names.web_address = "127.0.0.3"
        wait_for(lambda: nginx.ask("GET", "/").body == b"127.0.0.3 /", "the new address")
