"""One HTTP request to an authority, with limits on where it goes, how long it lasts and how much it reads."""

import socket
import ssl
import threading
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from ipaddress import IPv6Address, ip_address
from urllib.parse import urlsplit

_PORTS = {"http": 80, "https": 443}


class NoAnswer(Exception):
    """Its argument is an outcome that `enquiries.OUTCOMES` has."""


def is_allowed(host: str, *, allows_private: bool) -> bool:
    """Never a link-local address, where clouds serve a machine's credentials."""
    address = ip_address(host)
    if isinstance(address, IPv6Address) and address.ipv4_mapped:
        address = address.ipv4_mapped
    if address.is_link_local or address.is_multicast or address.is_unspecified:
        return False
    return address.is_global or allows_private


def fetch(
    url: str, *, question: bytes | None = None, seconds: float, most_bytes: int, allows_private: bool
) -> bytes:
    """An OCSP `question` is posted. No redirect is followed: only the address that the authority signed counts."""
    try:
        parts = urlsplit(url)
        if parts.scheme not in _PORTS or not parts.hostname or parts.username:
            raise NoAnswer("forbidden")
        port = parts.port or _PORTS[parts.scheme]
        # The address that is judged is the one connected to, so a name can't change its meaning in between.
        found = sorted(
            socket.getaddrinfo(parts.hostname, port, type=socket.SOCK_STREAM), key=lambda each: each[0]
        )
        hosts = [str(each[4][0]) for each in found]
        if not all(is_allowed(host, allows_private=allows_private) for host in hosts):
            raise NoAnswer("forbidden")
        with (
            closing(socket.create_connection((hosts[0], port), seconds)) as line,
            closing(line.dup()) as spare,
        ):
            # A timeout alone would let a server that sends a byte now and then hold the worker for ever.
            cutter = threading.Timer(seconds, _cut, [spare, is_cut := threading.Event()])
            cutter.start()
            try:
                content = _exchange(line, url, question, most_bytes)
            finally:
                cutter.cancel()
    except (OSError, ValueError, HTTPException) as error:
        raise NoAnswer("unreachable") from error
    if is_cut.is_set():
        raise NoAnswer("unreachable")
    return content


def _cut(line: socket.socket, is_cut: threading.Event) -> None:
    is_cut.set()
    with suppress(OSError):
        line.shutdown(socket.SHUT_RDWR)


def _exchange(line: socket.socket, url: str, question: bytes | None, most_bytes: int) -> bytes:
    parts = urlsplit(url)
    with closing(HTTPConnection(parts.netloc)) as connection:
        is_secure = parts.scheme == "https"
        connection.sock = (
            ssl.create_default_context().wrap_socket(line, server_hostname=parts.hostname)
            if is_secure
            else line
        )
        path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
        headers = {"Content-Type": "application/ocsp-request"} if question else {}
        connection.request("POST" if question else "GET", path, question, headers)
        with connection.getresponse() as response:
            if response.status != 200:
                raise NoAnswer("unreachable")
            content = b"" if (response.length or 0) > most_bytes else response.read(most_bytes + 1)
            if len(content) + (response.length or 0) > most_bytes:
                raise NoAnswer("too_large")
            if response.length:
                raise NoAnswer("unreachable")
            return content
