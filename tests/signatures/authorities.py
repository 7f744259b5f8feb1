"""An authority whose lists and OCSP answers are made by `cryptography`, and its responder on loopback."""

import threading
import time
from contextlib import contextmanager, suppress
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509 import ocsp

DAY = timedelta(days=1)


def crl(issuer, at, revoked=(), *, number=1, base=None, extensions=(), lasts=7 * DAY):
    """`revoked` has a key, an instant and perhaps a reason for each entry."""
    builder = x509.CertificateRevocationListBuilder(issuer.certificate.subject, at, at + lasts)
    builder = builder.add_extension(x509.CRLNumber(number), critical=False)
    for extension in [*extensions, *([x509.DeltaCRLIndicator(base)] if base else [])]:
        builder = builder.add_extension(extension, critical=True)
    for key, since, *reasons in revoked:
        entry = x509.RevokedCertificateBuilder(
            key if isinstance(key, int) else key.certificate.serial_number, since
        )
        for reason in reasons:
            entry = entry.add_extension(x509.CRLReason(x509.ReasonFlags[reason]), critical=False)
        builder = builder.add_revoked_certificate(entry.build())
    return builder.sign(issuer.private, hashes.SHA256()).public_bytes(Encoding.DER)


def answer(key, issuer, at, *, revoked_at=None, by=None, status=None):
    by = by or issuer
    status = status or (ocsp.OCSPCertStatus.REVOKED if revoked_at else ocsp.OCSPCertStatus.GOOD)
    builder = (
        ocsp.OCSPResponseBuilder()
        .add_response(key.certificate, issuer.certificate, hashes.SHA1(), status, at, None, revoked_at, None)
        .responder_id(ocsp.OCSPResponderEncoding.HASH, by.certificate)
        .certificates([by.certificate])
    )
    return builder.sign(by.private, hashes.SHA256()).public_bytes(Encoding.DER)


def distribution(address):
    return x509.DistributionPoint([x509.UniformResourceIdentifier(address)], None, None, None)


def addresses(site):
    access = x509.AccessDescription(x509.OID_OCSP, x509.UniformResourceIdentifier(f"{site}/ocsp"))
    return [
        x509.AuthorityInformationAccess([access]),
        x509.CRLDistributionPoints([distribution(f"{site}/full.crl")]),
    ]


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append((self.path, self.rfile.read(int(self.headers.get("Content-Length", 0)))))
        reply = self.server.replies.get(self.path, b"")
        with suppress(OSError):
            if reply == "drip":
                for byte in b"HTTP/1.1 200 OK\r\nX: " + b"x" * 200:
                    self.wfile.write(bytes([byte]))
                    time.sleep(0.05)
                return
            self.send_response(302 if reply == "redirect" else 200 if reply else 404)
            self.send_header("Location", "/elsewhere")
            self.end_headers()
            self.wfile.write(reply if isinstance(reply, bytes) else b"")

    do_POST = do_GET  # noqa: N815

    def log_message(self, *_parts):
        pass


@contextmanager
def responder():
    """Set `replies` by path, and read what was `asked`."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.replies, server.asked, server.site = {}, [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()
