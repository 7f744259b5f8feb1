"""deploy/nginx in real nginx, on loopback, in front of a real server."""

import http.client
import json
import shutil
import socket
import ssl
import subprocess

import pytest

from tests.faults.market import Auction
from tests.support.cluster import ROOT
from tests.support.processes import LOOPBACK, PATIENCE_SECONDS, Process, reserve_port

pytestmark = pytest.mark.processes

MB = 2**20


def nginx_in(folder, *, port, upstream_port):
    program = shutil.which("nginx") or shutil.which("/usr/sbin/nginx") or pytest.skip("needs nginx")
    certificate = (
        "req -x509 -newkey rsa:2048 -nodes -keyout privkey.pem -out fullchain.pem -subj /CN=localhost"
    )
    subprocess.run(["openssl", *certificate.split()], cwd=folder, check=True, capture_output=True)
    site = "".join((ROOT / "deploy/nginx" / name).read_text() for name in ("upstream.conf", "rezerv.conf"))
    for usual, ours in {
        "listen 80": f"listen {LOOPBACK}:{reserve_port()}",
        "listen 443": f"listen {LOOPBACK}:{port}",
        ":8000": f":{upstream_port}",
        "/etc/rezerv/tls": str(folder),
    }.items():
        site = site.replace(usual, ours)
    spools = "".join(
        f"{kind}_temp_path spool;" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (folder / "nginx.conf").write_text(f"daemon off; pid nginx.pid; events {{}} http {{ {spools} {site} }}")

    def listens():
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, port)) == 0

    command = [program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]
    return Process(*command, log=folder / "nginx.log", is_ready=listens)


def test_an_offer_of_the_largest_size_passes_the_tls_proxy_without_touching_its_disk(new_installation):
    port = reserve_port()
    installation = new_installation(REZERV_URL=f"https://localhost:{port}")
    folder, cast = installation.folder, installation.seed(providers=1)
    nginx = nginx_in(folder, port=port, upstream_port=installation.web.port)
    installation.processes.append(nginx)
    installation.start()
    nginx.start()
    # From here on, whatever nginx tries to spool fails.
    (folder / "spool").rmdir()

    def connect():
        trust = ssl.create_default_context(cafile=folder / "fullchain.pem")
        return http.client.HTTPSConnection("localhost", port, context=trust, timeout=PATIENCE_SECONDS)

    assert installation.web.ask("GET", "/").status == 301
    installation.web.connect, installation.cast = connect, cast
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
