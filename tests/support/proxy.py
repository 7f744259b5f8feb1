"""deploy/nginx in real nginx, on loopback."""

import http.client
import shutil
import socket
import ssl
import subprocess

from tests.support.cluster import ROOT, Client
from tests.support.processes import LOOPBACK, PATIENCE_SECONDS, Process, reserve_port

_CERTIFICATE = (
    "req -x509 -newkey rsa:2048 -nodes -keyout privkey.pem -out fullchain.pem -subj /CN=localhost "
    "-addext subjectAltName=DNS:localhost"
)


def nginx_program():
    return shutil.which("nginx") or shutil.which("/usr/sbin/nginx")


def make_certificate(folder):
    """For localhost, and signed by itself."""
    subprocess.run(["openssl", *_CERTIFICATE.split()], cwd=folder, check=True, capture_output=True)
    return folder / "fullchain.pem", folder / "privkey.pem"


class Proxy(Process, Client):
    """In front of the cluster's web server. It ends with the cluster."""

    def __init__(self, cluster, *, port=None):
        self.folder, self.port = cluster.folder / f"nginx-{len(cluster.processes)}", port or reserve_port()
        self.folder.mkdir()
        self._trust = ssl.create_default_context(cafile=make_certificate(self.folder)[0])
        site = "".join(
            (ROOT / "deploy/nginx" / name).read_text() for name in ("upstream.conf", "rezerv.conf")
        )
        for usual, ours in {
            "listen 80": f"listen {LOOPBACK}:{reserve_port()}",
            "listen 443": f"listen {LOOPBACK}:{self.port}",
            ":8000": f":{cluster.web.port}",
            "/etc/rezerv/tls": str(self.folder),
            "/etc/nginx/rezerv": str(self.folder / "more"),
        }.items():
            site = site.replace(usual, ours)
        spools = "".join(
            f"{kind}_temp_path spool;" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        (self.folder / "nginx.conf").write_text(
            f"daemon off; pid nginx.pid; events {{ worker_connections 4096; }} http {{ {spools} {site} }}"
        )
        command = [nginx_program(), "-p", self.folder, "-c", "nginx.conf", "-e", "stderr"]
        super().__init__(*command, log=self.folder / "nginx.log", is_ready=self.listens)
        cluster.processes.append(self)

    def listens(self):
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, self.port)) == 0

    def connect(self):
        return http.client.HTTPSConnection(
            "localhost", self.port, context=self._trust, timeout=PATIENCE_SECONDS
        )
