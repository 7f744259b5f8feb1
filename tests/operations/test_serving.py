"""What stands between the server and Django, and the addresses of static files."""

import json
import re
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from io import BytesIO
from uuid import uuid4
from wsgiref.util import setup_testing_defaults

import pytest
from django.db import connection
from django.templatetags.static import static
from django.urls import reverse

from config.serving.application import Application
from config.serving.lanes import lane_of
from config.serving.pool import Crowded, Lane, Pool
from config.serving.sizing import web_processes
from core.web import static_files
from tests.support.cast import pages_as


def lane(name, *arguments, **environ):
    return lane_of({"PATH_INFO": reverse(name, args=arguments), **environ})


@pytest.mark.parametrize("bearer", [{"HTTP_AUTHORIZATION": "Bearer x"}, {"HTTP_COOKIE": "a=b; sessionid=x"}])
def test_every_way_of_offering_has_the_offers_lane_and_no_download_has(bearer):
    id = uuid4()
    for name in ("offer-list", "offer-edit", "api-offers", "api-offer-table", "api-entsoe-bids"):
        assert (lane(name, id, **bearer), lane(name, id)) == (Lane.OFFER, Lane.VISITOR), name
    for name in ("offer", "offer-withdraw", "api-offer"):
        assert lane(name, id, "A1", **bearer) == Lane.OFFER, name
    for name in ("offer-template", "api-offer-template", "api-entsoe-awards", "results", "opened-offers"):
        assert lane(name, id, **bearer) == Lane.MEMBER, name
    assert (lane("readyz"), lane("account_login")) == (Lane.PROBE, Lane.MEMBER)


def test_a_crowd_is_turned_away_before_it_has_all_the_servers_threads():
    pool, arrived, over = Pool(server_threads=32), threading.Semaphore(0), threading.Event()

    def run(lane, work=over.wait):
        return pool.run(lane, work, first=arrived.release)

    with ThreadPoolExecutor(24) as server:
        try:
            for lane, count in [(Lane.VISITOR, 16), (Lane.MEMBER, 8)]:
                for _ in range(count):
                    server.submit(run, lane)
                    assert arrived.acquire(timeout=60)
                with pytest.raises(Crowded):
                    run(lane)
            assert run(Lane.OFFER, lambda: "receipt") == "receipt"
        finally:
            over.set()
    assert run(Lane.VISITOR) is True


def test_a_visitor_gives_way_to_an_offer_but_not_for_ever_and_a_member_does_not(monkeypatch):
    pool, begun, receipted = Pool(server_threads=32), threading.Event(), threading.Event()

    def run(lane, work=receipted.is_set):
        return pool.run(lane, work, first=lambda: None)

    with ThreadPoolExecutor(2) as server:
        try:
            server.submit(run, Lane.OFFER, lambda: (begun.set(), receipted.wait()))
            assert begun.wait(60)
            monkeypatch.setattr("config.serving.pool.LONGEST_GIVING_WAY", 0.01)
            assert run(Lane.VISITOR) is False
            monkeypatch.setattr("config.serving.pool.LONGEST_GIVING_WAY", 60)
            visit = server.submit(run, Lane.VISITOR)
            assert (run(Lane.MEMBER), wait([visit], timeout=0.1).done) == (False, set())
        finally:
            receipted.set()
        assert visit.result() is True


def call(application, **given):
    environ, head = {"PATH_INFO": "/api/v1/time/", "HTTP_ACCEPT_LANGUAGE": "uk", **given}, []
    setup_testing_defaults(environ)
    body = b"".join(application(environ, lambda *parts: head.extend(parts)))
    return head[0], dict(head[1]), body.decode()


def test_whoever_is_turned_away_is_told_so_in_their_language_and_shape(settings):
    settings.SERVER_THREADS = 0
    status, headers, body = call(Application())
    assert (status[:3], headers["Retry-After"], json.loads(body)["error"]["code"]) == ("503", "2", "busy")
    assert "Платформа перевантажена" in call(Application(), PATH_INFO="/auctions/")[2]


def test_a_body_of_no_stated_length_has_a_limit(settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 10
    environ = {"REQUEST_METHOD": "POST", "wsgi.input": BytesIO(bytes(11)), "wsgi.input_terminated": True}
    status, _headers, body = call(Application(), **environ)
    assert (status[:3], json.loads(body)["error"]["code"]) == ("411", "length_required")


@pytest.mark.services
def test_web_processes_are_as_many_as_the_cores_and_the_database_have_room_for(db, monkeypatch, caplog):
    with connection.cursor() as cursor:
        cursor.execute("SHOW max_connections")
        allowed = int(cursor.fetchone()[0])
    monkeypatch.setattr("os.sched_getaffinity", lambda _pid: range(2))
    assert web_processes(None) == 2
    monkeypatch.setattr("os.sched_getaffinity", lambda _pid: range(allowed))
    assert allowed / 3 < 5 * web_processes(None) <= allowed / 2
    assert not caplog.text
    assert (web_processes(allowed), "Raise max_connections" in caplog.text) == (allowed, True)


def test_a_page_names_its_static_files_by_their_digest_and_only_those_are_kept_for_good(db):
    client = pages_as()
    addresses = re.findall(r'"(/static/[^"]+)"', client.get("/auctions/").text)
    assert static("css/rezerv.css") in addresses
    assert {client.get(address)["Cache-Control"] for address in addresses} == {static_files.FOR_GOOD}
    for older in ("/static/css/rezerv.css", "/static/0123456789ab/css/rezerv.css"):
        assert client.get(older)["Cache-Control"] == "max-age=60, public"
    missing = client.get(static("css/none.css"))
    assert (missing.status_code, missing.get("Cache-Control")) == (404, None)


def test_the_digest_follows_the_content(settings, tmp_path):
    settings.STATICFILES_DIRS, digests = [tmp_path], []
    for content in ("a", "b", "a"):
        (tmp_path / "one.css").write_text(content)
        digests.append(static_files.digest.__wrapped__())
    assert digests[0] == digests[2] != digests[1]
