from datetime import date, timedelta
from xml.etree import ElementTree

import pytest

from auctions.details.checklist import blockers
from auctions.details.drafts import change_draft, discard_draft
from auctions.details.history import amendments
from auctions.details.models import Auction, Status
from auctions.details.selectors import in_status
from auctions.details.services import amend, announce, cancel, find_coal_short
from auctions.offers.selectors import standing_offers
from auctions.rules.need import moved
from auctions.rules.steps import HourNeed
from core.deadlines.sweep import sweep
from core.notices.models import Notice
from core.rules.refusals import BadInput, Forbidden, OutOfOrder
from core.rules.trading_time import trading_hours
from providers.admission.models import CrossSection
from tests.support.auctions import DAY, SECOND, announced, close, drafted, finalise, offer, publish
from tests.support.cast import MONDAY, api_as, kyiv, make_unit, pages_as

HOUR = timedelta(hours=1)


def amended(auction, officer, *, at=MONDAY + HOUR, reason="A new forecast", **details):
    amend(auction=auction, details=details, reason=reason, actor=officer, clock=lambda: at)


def test_a_draft_takes_its_usual_details_from_the_operators_profile(officer):
    auction = drafted(officer)
    assert auction.contacts == "The auction desk, auctions@example.test"
    assert auction.results_at == kyiv("2027-01-11 13:00")
    assert blockers(auction, now=MONDAY) == []


@pytest.mark.parametrize(
    ("details", "field", "clause"),
    [
        ({"justification": " "}, "justification", "3.2"),
        ({"need": []}, "need", "3.4"),
        ({"need": [HourNeed(DAY, 1, 0)]}, "need", "3.4"),
        ({"need": [HourNeed(date(2027, 1, 11), 12, 5)]}, "need", "3.4"),
        ({"gate_opens_at": None}, "gate_closes_at", "3.4"),
        ({"gate_closes_at": MONDAY}, "gate_closes_at", "3.4"),
        ({"gate_opens_at": MONDAY - 2 * HOUR, "gate_closes_at": MONDAY}, "gate_closes_at", "3.4"),
        ({"results_at": MONDAY + HOUR}, "results_at", "3.4"),
        ({"appeals_until": MONDAY + HOUR}, "results_at", "3.4"),
    ],
)
def test_announcing_names_what_blocks_it(officer, details, field, clause):
    auction = drafted(officer, **details)
    with pytest.raises(BadInput) as refusal:
        announce(auction=auction, actor=officer, now=MONDAY)
    assert [(fault.field, fault.clause) for fault in refusal.value.faults] == [(field, clause)]
    assert Auction.objects.get().published_at is None


def test_the_2022_editions_need_no_justification_and_state_their_caps(officer):
    auction = announced(officer, edition_code="2022-04", justification="")
    caps = auction.versions.get().document["price_caps"]
    assert (caps["gas"], caps["coal"]) == ("3300.00", "8400.00")


@pytest.mark.parametrize(
    ("hours", "code"),
    [
        ([(date(2027, 3, 28), 24)], "no_such_hour"),
        ([(DAY, 25)], "no_such_hour"),
        ([(DAY, 0)], "no_such_hour"),
        ([(DAY, 1), (DAY, 1)], "repeated_hour"),
        ([(DAY, 1), (date(2027, 2, 15), 1)], "period_too_long"),
        ([(date(2027, 1, 31), 1), (date(2027, 3, 1), 1)], "period_too_long"),
    ],
)
def test_a_wrong_need_is_refused_and_nothing_is_saved(officer, hours, code):
    with pytest.raises(BadInput) as refusal:
        drafted(officer, need=[HourNeed(*hour, 5) for hour in hours])
    assert [fault.code for fault in refusal.value.faults] == [code]
    assert not Auction.objects.exists()


@pytest.mark.parametrize(
    ("first", "last", "hours"),
    [("2027-03-01", "2027-03-31", 743), ("2027-10-01", "2027-10-31", 745), ("2027-01-15", "2027-02-14", 744)],
)
def test_a_whole_month_is_kept_hour_for_hour(officer, first, last, hours):
    need = [
        HourNeed(*hour, n)
        for n, hour in enumerate(trading_hours(date.fromisoformat(first), date.fromisoformat(last)))
    ]
    drafted(officer, need=need)
    assert (Auction.objects.get().need, len(need)) == (need, hours)


def test_a_copied_need_keeps_its_place_on_the_wall_clock():
    usual = [HourNeed(DAY, hour, hour) for hour in range(1, 25)]
    assert [hour.volume_mw for hour in moved(usual, first_date=date(2027, 3, 28))] == [1, 2, 3, *range(5, 25)]
    assert [hour.volume_mw for hour in moved(usual, first_date=date(2027, 10, 31))] == [
        1,
        2,
        3,
        4,
        *range(4, 25),
    ]


def test_a_copied_month_is_cut_to_a_shorter_one():
    january = [HourNeed(*hour, 1) for hour in trading_hours(date(2027, 1, 1), date(2027, 1, 31))]
    assert len(moved(january, first_date=date(2027, 2, 1))) == 28 * 24


def test_a_cross_section_lists_its_own_units_unless_told_otherwise(officer, alpha, beta):
    section = CrossSection.objects.create(name="North")
    section.units.set([alpha.unit, beta.unit])
    assert drafted(officer, cross_section=section).listed_units == ["A1", "B1"]
    assert drafted(officer, cross_section=section, listed_units=["B1"]).listed_units == ["B1"]
    with pytest.raises(BadInput, match="No unit has this code"):
        drafted(officer, cross_section=section, listed_units=["Z9"])


def test_only_an_auction_officer_drafts(registrar):
    with pytest.raises(Forbidden):
        drafted(registrar)


def test_auctions_are_numbered_within_the_year_as_they_are_announced(officer):
    drafted(officer)
    assert [announced(officer).number for _ in range(2)] == ["2027-001", "2027-002"]


def test_an_announced_auction_is_no_longer_a_draft(officer):
    auction = announced(officer)
    with pytest.raises(OutOfOrder, match=r"clause 3\.5"):
        change_draft(auction=auction, details={"title": "Other"}, actor=officer, now=MONDAY)
    with pytest.raises(OutOfOrder):
        discard_draft(auction=auction, actor=officer, now=MONDAY)


def test_the_stage_follows_the_clock_with_no_sweep_and_the_filter_agrees(officer):
    auction = announced(officer, gate_opens_at=MONDAY + HOUR)
    opens_at, closes_at = auction.gate

    def stage(now):
        [by_filter] = [
            status for status in Status if Auction.objects.filter(in_status(status, now=now)).exists()
        ]
        assert by_filter == auction.status(now)
        return by_filter

    instants = [opens_at - SECOND, opens_at, closes_at - SECOND, closes_at]
    assert list(map(stage, instants)) == ["announced", "open", "open", "closed"]
    publish(auction, officer)
    assert [stage(auction.appeal_due_at - SECOND), stage(auction.appeal_due_at)] == [
        "results_published",
        "final",
    ]


def test_an_amendment_is_public_with_its_reason_and_what_it_changed(clock, officer):
    auction = announced(officer)
    amended(auction, officer, need=[HourNeed(DAY, hour, 100) for hour in (1, 2, 3, 4)])
    [(version, changes)] = amendments(auction)
    assert changes == [
        ("Need on 2027-01-15, hour 2, MW", "25", "100"),
        ("Need on 2027-01-15, hours 3–4, MW", "—", "100"),
    ]
    assert version.reason in pages_as().get(auction.get_absolute_url()).text


def test_an_amendment_voids_the_offers_that_no_longer_fit_and_tells_only_their_owners(officer, alpha, beta):
    auction = announced(officer)
    offer(auction, alpha, (1, 1000_00, 10), (2, 1000_00, 10))
    kept = offer(auction, beta, (1, 1000_00, 10))
    amended(auction, officer, need=[HourNeed(DAY, 1, 100)])
    assert list(standing_offers()) == [kept]
    assert [notice.user for notice in Notice.objects.filter(event="offer.voided")] == [alpha.admin]


def test_a_moved_gate_closes_at_its_new_time_only(officer):
    auction = announced(officer)
    amended(auction, officer, gate_closes_at=MONDAY + 5 * HOUR)
    sweep(now=MONDAY + 5 * HOUR - SECOND)
    assert not auction.results.exists()
    close(auction)
    assert (auction.opened_at, auction.results_at) == (MONDAY + 5 * HOUR, MONDAY + 6 * HOUR)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"title": "Other", "reason": " "}, "Give the reason"),
        ({"title": "Reserve for Friday"}, "already published"),
        ({"edition_code": "2022-05"}, "keeps its edition"),
        ({"venue": "paper"}, "between online and paper"),
        ({"gate_opens_at": MONDAY + SECOND}, "opened already"),
        ({"gate_closes_at": MONDAY + HOUR}, "closed already"),
        (
            {"title": "Other", "at": MONDAY + 2 * HOUR},
            "until the gate closed, on 2027-01-11 12:00 Kyiv time. .clause 3.5",
        ),
    ],
)
def test_a_refused_amendment_changes_nothing(officer, change, message):
    auction = announced(officer)
    with pytest.raises((BadInput, OutOfOrder), match=message):
        amended(auction, officer, **change)
    assert (auction.versions.count(), Auction.objects.get().title) == (1, "Reserve for Friday")


def test_a_cancelled_auctions_offers_are_never_opened(clock, officer, alpha):
    auction = announced(officer)
    offer(auction, alpha, (1, 1000_00, 10))
    cancel(auction=auction, reason="The line is mended", actor=officer, now=MONDAY)
    clock.move_to(MONDAY + 100 * HOUR)
    sweep(now=MONDAY + 100 * HOUR)
    assert not auction.results.exists()
    assert (
        "stay sealed"
        in api_as(officer).get(f"/api/v1/auctions/{auction.pk}/opened-offers/").json()["error"]["message"]
    )
    assert "The line is mended" in pages_as().get(auction.get_absolute_url()).text


def test_published_results_cant_be_cancelled(officer):
    auction = announced(officer)
    publish(auction, officer)
    with pytest.raises(OutOfOrder, match="Results published"):
        cancel(auction=auction, reason="Second thoughts", actor=officer, now=MONDAY + 3 * HOUR)


def test_the_feed_has_announcements_and_results_with_users_text_as_text(officer):
    drafted(officer, title="Secret")
    auction = announced(officer, title="<b>Bold</b> & co")
    amended(auction, officer, notes="x", reason="<script>")
    finalise(auction, officer)
    feed = ElementTree.fromstring(pages_as().get("/auctions/feed.atom").content)
    assert [title.text for title in feed.findall("{*}entry/{*}title")] == [
        "Results are final: 2027-001 <b>Bold</b> & co",
        "Results published: 2027-001 <b>Bold</b> & co v1",
        "Details changed: 2027-001 <b>Bold</b> & co",
        "Auction announced: 2027-001 <b>Bold</b> & co",
    ]
    assert feed.findall("{*}entry/{*}summary")[2].text == "&lt;script&gt;"


def test_the_usual_texts_are_ukrainian_whatever_the_officers_language(officer):
    assert drafted(officer).offer_form.startswith("Одна пропозиція на кожну одиницю")


@pytest.mark.parametrize(("stock_days", "status"), [(None, 400), (6, 400), (5, 200)])
def test_a_draft_takes_no_edition_that_its_coal_findings_fail(clock, officer, alpha, stock_days, status):
    auction, unit = drafted(officer), make_unit(alpha, "C1", design_fuel="coal")
    find_coal_short(
        auction=auction, unit=unit, grounds="Low", stock_days=stock_days, actor=officer, now=MONDAY
    )
    assert (
        api_as(officer).patch(f"/api/v1/auctions/{auction.pk}/", {"edition": "2022-05"}).status_code == status
    )


@pytest.mark.parametrize(
    ("sent", "stored"),
    [
        ("2027-03-28T03:30:00", None),
        ("2027-10-31T03:30:00", None),
        ("2027-10-31T03:30:00+02:00", "2027-10-31T03:30:00+02:00"),
        ("2027-10-31T02:59:00", "2027-10-31T02:59:00+03:00"),
    ],
)
def test_the_api_never_guesses_a_time_that_the_clocks_skip_or_repeat(clock, officer, sent, stored):
    answer = api_as(officer).post("/api/v1/auctions/", {"title": "Reserve", "gate_opens_at": sent}).json()
    if stored:
        assert answer["gate_opens_at"] == stored
    else:
        assert [(f["field"], f["code"]) for f in answer["error"]["faults"]] == [
            ("gate_opens_at", "ambiguous_time")
        ]


def test_the_usual_texts_are_stored_in_ukrainian_and_shown_in_the_readers_language(clock, officer):
    auction = announced(officer, access="Зателефонуйте нам.")
    page = pages_as().get(auction.get_absolute_url()).text
    assert auction.offer_form.startswith("Одна пропозиція")
    assert ("One offer for each unit" in page, "Зателефонуйте нам." in page) == (True, True)
