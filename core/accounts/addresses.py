from allauth.core.internal.httpkit import get_client_ip
from allauth.core.internal.ratelimit import truncate_ip
from django.http import HttpRequest


def client_address(request: HttpRequest) -> str:
    """Behind the TLS proxy, the address that the proxy saw. A client can't choose it by a header."""
    return get_client_ip(request) or ""


def client_network(request: HttpRequest) -> str:
    """What limits count by. With IPv6 it is the /64, since one client has all of that."""
    return truncate_ip(client_address(request))
