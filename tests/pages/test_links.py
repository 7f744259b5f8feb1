"""No dead ends: whatever a page offers its reader opens."""

import re
from collections import Counter, deque
from contextlib import nullcontext
from functools import cache
from html import unescape
from urllib.parse import parse_qs, urljoin, urlsplit

import pytest
from django.urls import Resolver404, resolve

from core.accounts.roles import STAFF_ROLES, Role
from tests.guards.client import QuickClient
from tests.support.cast import make_provider, make_user, pages_as
from tests.support.pdfs import unformatted_pdfs

pytestmark = pytest.mark.crawl

LINK = re.compile(r'<a\s[^>]*?href="([^"#]*)')


# Stages differ so much that every one of these is opened. Of any other kind of link, the first few stand for all.
CASES = {"auction", "results", "act"}
SAMPLE = 2


match_of = cache(resolve)


def worth_opening(address, sampled):
    parts = urlsplit(address)
    try:
        match = match_of(parts.path)
    except Resolver404:
        return True
    if match.url_name in CASES and not parts.query:
        return True
    kind = match.route, *sorted(parse_qs(parts.query))
    sampled[kind] += 1
    return sampled[kind] <= SAMPLE


def links_of(response):
    if "Location" in response:
        return [response["Location"]]
    return map(unescape, LINK.findall(response.text)) if "text/html" in response["Content-Type"] else []


def fetch(client, address, laid_out):
    """A route's PDF is laid out for the first who asks, and only filled in for the others."""
    route = re.sub(r"[0-9a-f-]{36}|\d+", "", urlsplit(address).path)
    with unformatted_pdfs() if route in laid_out else nullcontext():
        response = client.get(address)
    if response.get("Content-Type") == "application/pdf":
        laid_out.add(route)
    return response


def walk(user, laid_out):
    """The addresses that opened, and the dead ends with the page that links to each."""
    client, queue, seen, sampled = QuickClient(), deque([("/", None)]), {"/"}, Counter()
    client.cookies = pages_as(user).cookies
    opened, dead_ends = set(), []
    while queue:
        address, source = queue.popleft()
        response = fetch(client, address, laid_out)
        if response.status_code >= 400:
            dead_ends.append(f"{source} -> {address}: {response.status_code}")
            continue
        opened.add(address)
        for link in (urljoin(address, each) for each in links_of(response)):
            if link.startswith("/") and link not in seen and worth_opening(link, sampled):
                queue.append((link, address))
            seen.add(link)
    return opened, dead_ends


def assert_no_dead_ends(people, *, reaching):
    laid_out = set()
    walks = {str(role): walk(user, laid_out) for role, user in people.items()}
    assert {role: dead_ends for role, (_, dead_ends) in walks.items() if dead_ends} == {}
    assert [role for role, (opened, _) in walks.items() if reaching not in opened] == []


def test_every_link_that_any_role_can_reach_in_the_demo_opens(market, people):
    assert_no_dead_ends(people, reaching=f"/auctions/{market.auctions['corrected'].pk}/results/changes/2/")


def test_every_link_that_any_role_can_reach_in_an_empty_installation_opens(db, clock):
    people = {"visitor": None} | {role: make_user(role) for role in (*STAFF_ROLES, Role.CANDIDATE)}
    assert_no_dead_ends(people, reaching="/market/")


def test_every_link_opens_for_a_provider_that_has_done_nothing_yet(db, clock):
    provider = make_provider("Alpha")
    roles = Role.PROVIDER_ADMIN, Role.TRADER, Role.ACCOUNTANT, Role.VIEWER
    assert_no_dead_ends({role: make_user(role, provider) for role in roles}, reaching="/performance/")
