"""deploy/nginx in real nginx, on loopback, in front of a real server."""

import json

import pytest

from tests.faults.market import Auction
from tests.support.downloads import MB
from tests.support.processes import reserve_port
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
