"""A price is planted, and then sought wherever the platform keeps, sends or shows anything."""

import logging
import tempfile
import zlib
from datetime import timedelta

import pytest
import time_machine
from celery.signals import before_task_publish
from django.contrib.sessions.models import Session
from django.core import mail
from django.urls import reverse

from auctions.details.services import amend, cancel
from auctions.offers.services import withdraw_offer
from auctions.paper import opening
from auctions.results.services import publish_results
from auctions.rules.steps import Step
from config.operations.logs import JsonFormatter
from core import tasks
from core.files.services import store_document
from core.notices.models import Mail, Notice
from core.notices.outbox import body_of, compose
from tests.appeals.cases import filed, scan
from tests.guards.bodies import MARKS
from tests.guards.client import refusals_drawn_once
from tests.guards.crawl import addresses, readable_routes
from tests.guards.market import DELIVERY_2022, HOUR, NOW
from tests.guards.search import database, files_in, holds, places_of
from tests.guards.visitors import Visitors, is_broken
from tests.guards.ways import BINDING, NOT_BINDING, Trader
from tests.offer_entry.offering import in_force
from tests.series.cases import standing
from tests.support.auctions import offer
from tests.support.cast import api_as, pages_as
from tests.tables.files import ods, xls, xlsx

pytestmark = [pytest.mark.django_db, pytest.mark.crawl]

PRICE, KOPECKS, REPLACED, WITHDRAWN = "1234.57", 123457, "1357.91", "1468.03"
# The administrator has every staff role's rights, and the officer gets the auctions' notices.
OUTSIDERS = ("anonymous", "rival", "administrator", "officer")


class Watch(logging.Handler):
    """Keeps all that leaves a trace from now on."""

    def __init__(self, world, folder):
        super().__init__()
        self.setFormatter(JsonFormatter())
        self.world, self.folder, self.old_files, self.sent = world, folder, files_in(folder), []

    def emit(self, record):
        self.sent.append(("log", self.format(record).encode()))

    def queued(self, **message):
        self.sent.append(("queue", repr(message).encode()))

    def kept(self, *clients):
        """After the timers have had their turn."""
        for task in (tasks.sweep_deadlines, tasks.chain_audit_log, tasks.send_mail):
            task()
        return [
            *database(),
            *self.sent,
            *(("file", path.read_bytes()) for path in files_in(self.folder) - self.old_files),
            *(("mail", body_of(letter).encode()) for letter in Mail.objects.all()),
            *(("mail", letter.message().as_bytes()) for letter in mail.outbox),
            *(("session", repr(session.get_decoded()).encode()) for session in Session.objects.all()),
            *(("session", repr(dict(client.session)).encode()) for client in clients),
            *(("cookie", client.cookies.output().encode()) for client in clients),
        ]

    @refusals_drawn_once()
    def everything(self, auction, people=OUTSIDERS):
        """What is kept, and what these people are shown."""
        contents, visitors = self.kept(), Visitors(self.world.people)
        for person in people:
            for address in addresses(self.world, readable_routes(person), [auction]):
                answer = visitors.ask(person, "GET", address)
                assert not is_broken(answer), address
                contents += [
                    (f"{person} {address}", part) for part in (answer.body, answer.serialize_headers())
                ]
        return contents


@pytest.fixture
def watch(world, settings):
    watch = Watch(world, settings.DATA_DIR)
    logging.getLogger().addHandler(watch)
    before_task_publish.connect(watch.queued)
    yield watch
    before_task_publish.disconnect(watch.queued)
    logging.getLogger().removeHandler(watch)


@pytest.fixture
def trader(world, monkeypatch, tmp_path):
    """A temporary file would be gone before the search, so here making one fails the request."""
    trader = Trader(world.people["trader"], world.auctions["open"], PRICE)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    return trader


@pytest.mark.parametrize(
    "content",
    [
        *(
            text.encode()
            for text in ("1234.57", "[123457]", "1 234,57", "1\u00a0234,57", "1,234.57", "1234.5700")
        ),
        "1234,57".encode("utf-16"),
        KOPECKS.to_bytes(8, "little"),
        zlib.compress(b"1234.57 " * 9),
        *(make([[1234.57]]) for make in (xlsx, ods)),
        xls([["1234.57"]]),
    ],
    ids=range(12),
)
def test_the_search_knows_each_spelling_and_wrapping(content):
    assert (holds(content, PRICE), holds(content, REPLACED)) == (True, False)


def test_the_search_finds_a_price_in_each_place_where_one_is_left(world, watch):
    client = pages_as(world.people["trader"])
    session = client.session
    session["draft"] = client.cookies["draft"] = PRICE
    session.save()
    Notice.objects.update(reason=PRICE)
    store_document(xlsx([[1234.57]]), name="offer.xlsx", now=NOW)
    compose("trader@example.test", "Your offer", PRICE, now=NOW).save()
    logging.getLogger("auctions.offers").warning("Got %s", PRICE)
    before_task_publish.send(sender="task", body=[KOPECKS])
    places = ["cookie", "core_notice", "file", "log", "mail", "queue", "session"]
    assert places_of(PRICE, watch.kept(client)) == places


@pytest.mark.parametrize("way", BINDING)
def test_an_offer_is_in_force_and_its_price_is_kept_nowhere(watch, trader, way):
    assert BINDING[way](trader).status_code in (200, 302)
    assert Step(trader.day, 1, KOPECKS, 60) in in_force(trader.auction)["A1"]
    assert places_of(PRICE, watch.kept(trader.form.client)) == []


@pytest.mark.parametrize("way", NOT_BINDING)
def test_a_price_that_is_previewed_refused_or_lost_in_a_crash_is_kept_nowhere(watch, trader, way):
    status, submit = NOT_BINDING[way]
    assert submit(trader).status_code == status
    assert any(b"ValueError" in line for _place, line in watch.sent) == (status == 500)
    assert places_of(PRICE, watch.kept(trader.form.client)) == []


def test_a_standing_offers_price_is_kept_nowhere_whether_it_is_set_or_refused(world, watch):
    client, address = pages_as(world.people["trader"]), reverse("standing-edit", args=[world.series.pk, "A1"])
    row = {
        "fuel": "gas",
        "days-1": "all",
        "first_hour-1": 1,
        "last_hour-1": 24,
        "price-1": PRICE,
        "confirmed": 1,
    }
    assert [client.post(address, row | {"volume_mw-1": mw}).status_code for mw in (5000, 60)] == [400, 302]
    assert holds(client.get(address).content, PRICE)
    assert places_of(PRICE, watch.kept(client)) == []


def planted(world, **details):
    """A1 has replaced one price with PRICE, which sets the hour's marginal price. BL1 has withdrawn its own."""
    auction, alpha = world.market.announce(**details), world.alpha
    for price, unit in [(REPLACED, alpha.unit), (PRICE, alpha.unit), (WITHDRAWN, alpha.block)]:
        offer(auction, alpha, (auction.first_date, 1, int(price.replace(".", "")), 60), unit=unit)
    withdraw_offer(auction_id=auction.pk, unit_code="BL1", actor=alpha.admin, clock=lambda: NOW)
    offer(auction, world.beta, (auction.first_date, 1, 1000_00, 60))
    return auction


def assert_only_the_offer_in_force_is_disclosed(watch, auction):
    contents = watch.everything(auction, [*OUTSIDERS, "company_admin"])
    public = [
        f"anonymous {reverse(name, args=[auction.pk])}"
        for name in ("results-xlsx", "results-pdf", "api-record")
    ]
    assert {"file", *public} <= set(places_of(PRICE, contents))
    assert places_of(REPLACED, contents) + places_of(WITHDRAWN, contents) == []


def test_only_its_company_sees_a_price_until_the_gate_closes(world, watch):
    auction, officer = planted(world), world.people["officer"]
    standing(world.series, world.alpha, KOPECKS, now=NOW)
    amend(auction=auction, details={"title": "Amended"}, reason="A slip", actor=officer, clock=lambda: NOW)
    assert places_of(PRICE, watch.everything(auction)) == []
    assert holds(world.visitors.ask("viewer", "GET", reverse("offer", args=[auction.pk, "A1"])).body, PRICE)
    with time_machine.travel(auction.gate_closes_at, tick=False):
        tasks.sweep_deadlines()
        publish_results(auction=auction, actor=officer, now=auction.gate_closes_at)
        assert_only_the_offer_in_force_is_disclosed(watch, auction)


def test_a_cancelled_auction_keeps_its_prices_sealed_for_good(world, watch):
    auction = planted(world)
    cancel(auction=auction, reason="No need", **world.by("officer"))
    with time_machine.travel(NOW + timedelta(days=5), tick=False):
        assert places_of(PRICE, watch.everything(auction)) == []


def test_under_2022_a_price_outlasts_results_and_an_appeal_until_they_are_final(world, watch):
    auction, officer = planted(world, day=DELIVERY_2022, edition_code="2022-05"), world.people["officer"]
    with time_machine.travel(now := auction.gate_closes_at, tick=False):
        assert places_of(PRICE, watch.everything(auction, ["administrator"])) == []
        publish_results(auction=auction, actor=officer, now=now)
        appeal, words = filed(auction, world.beta, now=now), {"reason": "A repair", "answer": "Yes"}
        client = api_as(officer)
        preview = client.post(reverse("api-appeal-preview", args=[appeal.pk]), {"exclude": ["B1"], **words})
        assert client.post(reverse("api-appeal-uphold", args=[appeal.pk]), preview.json()).status_code == 200
        assert places_of(PRICE, [("preview", preview.content), *watch.everything(auction)]) == []
    auction.refresh_from_db()
    with time_machine.travel(auction.appeal_due_at, tick=False):
        assert_only_the_offer_in_force_is_disclosed(watch, auction)


def test_under_2022_an_envelopes_price_is_for_the_officers_at_the_opening_alone(world, watch):
    auction = world.market.paper_auction(now=NOW - 2 * HOUR, day=DELIVERY_2022, edition_code="2022-05")
    (ours, theirs), step = auction.envelopes.order_by("unit__code"), world.by("officer")
    for envelope in (ours, theirs):
        opening.open_envelope(envelope=envelope, **step)
    sheet = {
        "file": scan(
            "sheet.xlsx", xlsx([["date", "hour", "price", "volume"], [DELIVERY_2022, 1, 1234.57, 60]])
        )
    }
    address = reverse("api-envelope-sheet", args=[auction.pk, ours.pk])
    entered = api_as(world.market.second_officer).put(address, sheet | MARKS, format="multipart")
    assert holds(entered.content, PRICE)
    assert places_of(PRICE, watch.everything(auction, ["anonymous", "rival", "auditor"])) == []
    opening.confirm_sheet(envelope=ours, entry=1, **step)
    opening.reject_envelope(envelope=theirs, cause="not_sealed", **step)
    opening.attach_recording(auction=auction, file=scan("opening.mp4"), **step)
    opening.finish_opening(auction=auction, **step)
    publish_results(auction=auction, **step)
    assert places_of(PRICE, watch.everything(auction)) == []
