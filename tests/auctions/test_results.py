import csv
from datetime import date, datetime, timedelta
from io import BytesIO

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from python_calamine import CalamineWorkbook

from auctions.awards.binding import final_awards
from auctions.awards.models import Publication, Result, UnitDay
from auctions.awards.selectors import outcome_of
from auctions.results.services import publish_results
from auctions.results.view import result_view
from auctions.rules.steps import HourNeed
from auctions.rules.tables import read_need
from core.audit.models import AuditEntry
from core.deadlines.models import CalendarDay
from core.deadlines.selectors import due_for
from core.deadlines.sweep import sweep
from core.installation.models import Installation, Outage
from core.rules.refusals import OutOfOrder
from core.rules.trading_time import trading_hours
from core.tables import parse_price
from tests.support.auctions import DAY, SECOND, announced, close, contract_gas, finalise, offer, publish
from tests.support.cast import MONDAY, api_as, kyiv, make_provider, make_unit, pages_as
from tests.support.data import CASES

HOUR = timedelta(hours=1)


def case_rows(name):
    return list(csv.DictReader((CASES / "clearing" / name).read_text().splitlines()))


@pytest.fixture
def worked_case(officer):
    """The worked clearing case through the real platform. Each hour is an auction, as its offers' times differ."""
    providers = {name: make_provider(name) for name in "ABC"}
    units = {code: make_unit(providers[code[0]], code) for code in ("A1", "B1", "B2", "C1")}
    need = {hour.hour: hour for hour in read_need((CASES / "clearing" / "need.csv").read_bytes())}

    def run(hour):
        auction = announced(
            officer, now=kyiv("2026-10-20 10:00"), need=[need[hour], HourNeed(need[hour].date, 24, 1)]
        )
        rows = [row for row in case_rows("offers.csv") if row["hour"] == str(hour)]
        for code, sent_at in dict.fromkeys((row["unit"], row["submitted_at"]) for row in rows):
            steps = [
                (need[hour].date, hour, parse_price(r["price"]), int(r["volume_mw"]))
                for r in rows
                if r["unit"] == code
            ]
            offer(auction, providers[code[0]], *steps, unit=units[code], at=datetime.fromisoformat(sent_at))
        publish(auction, officer)
        return auction

    run.providers = providers
    return run


@pytest.mark.parametrize("hour", [*range(1, 13), 25])
def test_the_platform_gives_the_worked_cases_awards(worked_case, hour):
    published = api_as().get(f"/api/v1/auctions/{worked_case(hour).pk}/results.csv").getvalue().decode()
    rows = [tuple(row.values()) for row in csv.DictReader(published.splitlines())]
    assert sorted(rows) == sorted(
        tuple(row.values()) for row in case_rows("expected.csv") if row["hour"] == str(hour)
    )


@pytest.mark.parametrize(
    ("hour", "unit", "text"),
    [
        (
            5,
            "A1",
            "Tied at 2,500.00: 25 MW left of 60 offered; your share 4.17, rounded down to 4, plus 1 as first in time.",
        ),
        (4, "B1", "Tied at 2,500.00: 30 MW left of 60 offered; the provider's share 20."),
        (
            8,
            "B1",
            "Tied at 2,500.00: 20 MW left of 21 offered; the provider's share 9.52, rounded down to 9, plus 1 that those earlier in time couldn't take.",
        ),
        (
            9,
            "B1",
            "Tied at 2,500.00: 10 MW left of 20 offered; the provider's share 5. Of those 5 MW, this step's share is 2.50, rounded down to 2, plus 1 as first in time.",
        ),
        (2, "A1", "Accepted in full: offers at this price or lower make 90 MW of the 90 needed."),
        (2, "C1", "Not accepted: 90 MW were offered more cheaply, and the need is 90 MW."),
        (25, "C1", "Accepted in part: cheaper offers cover 90 MW of the 100 needed, which leaves 10."),
        (12, "A1", "Not accepted: there is no need in this hour."),
    ],
)
def test_each_step_explains_its_outcome(worked_case, hour, unit, text):
    auction, reader = worked_case(hour), api_as(worked_case.providers["A"].admin)
    steps = reader.get(f"/api/v1/auctions/{auction.pk}/results/2026-10-25/{hour}/").json()["results"]
    assert {step["step"]["unit"]: step["explanation"] for step in steps}[unit] == text


def test_an_hour_shows_its_shortfall_and_prices_and_flags_an_award_below_pmin(clock, officer, alpha, beta):
    auction = announced(officer)
    offer(auction, alpha, (1, 1000_00, 20), (2, 1000_00, 20))
    offer(auction, beta, (1, 2000_01, 10), (2, 3000_00, 20))
    outcome = outcome_of(publish(auction, officer))
    # (20 × 1000.00 + 10 × 2000.01) / 30 = 1333.336…, and (20 × 1000 + 5 × 3000) / 25 = 1400.
    assert outcome.hours == [
        (DAY, 1, 100, 30, 30, 70, 2000_01, 1333_34),
        (DAY, 2, 25, 40, 25, 0, 3000_00, 1400_00),
    ]
    assert outcome.hours_below_pmin == {"B1": 1}
    assert pages_as(beta.admin).get(f"/auctions/{auction.pk}/results/own/").text.count("Below Pmin") == 1


def test_a_changed_offer_loses_its_place_in_time_and_equal_times_keep_the_order_of_arrival(
    officer, alpha, beta, gamma
):
    auction = announced(officer, need=[HourNeed(DAY, 1, 10)])
    offer(auction, alpha, (1, 100, 9))
    for provider in (gamma, beta):
        offer(auction, provider, (1, 100, 10), at=MONDAY + SECOND)
    offer(auction, alpha, (1, 100, 10), at=MONDAY + 2 * SECOND)
    rows = outcome_of(publish(auction, officer)).rows()
    assert [(row.bidder.unit, row.accepted_mw) for row in rows] == [("G1", 4), ("B1", 3), ("A1", 3)]


def test_only_staff_see_results_before_they_are_published_while_anyone_sees_the_opened_offers(
    clock, officer, alpha
):
    auction = announced(officer)
    offer(auction, alpha, (1, 1234_56, 10))
    base = f"/api/v1/auctions/{auction.pk}/"
    assert api_as(officer).get(base + "opened-offers/").json()["error"]["clause"] == "3.15"
    clock.move_to(auction.gate_closes_at)
    close(auction)
    assert api_as().get(base + "opened-offers/").json()["results"][0]["steps"][0]["price"] == "1234.56"
    assert [api_as(user).get(base + "results/").status_code for user in (None, alpha.admin, officer)] == [
        409,
        409,
        200,
    ]


def test_results_are_published_once(officer):
    auction = announced(officer)
    publish(auction, officer)
    with pytest.raises(OutOfOrder, match="already published"):
        publish_results(auction=auction, actor=officer, now=MONDAY + 3 * HOUR)


@pytest.mark.parametrize(
    ("published", "due"),
    [
        ("2027-01-15 15:00", "2027-01-19 00:00"),  # from Friday to Monday at 24:00
        ("2027-01-14 23:59", "2027-01-16 00:00"),
        ("2027-08-23 15:00", "2027-08-25 00:00"),  # Independence Day is a working day under martial law
        ("2027-03-26 15:00", "2027-03-30 00:00"),  # the clocks go forward that Sunday
        ("2027-10-29 15:00", "2027-11-02 00:00"),  # and back
    ],
)
def test_awards_bind_when_the_appeal_period_ends(officer, alpha, published, due):
    far_off = date(2027, 12, 1)
    auction = announced(officer, now=kyiv(published) - 3 * HOUR, need=[HourNeed(far_off, 1, 10)])
    offer(auction, alpha, (far_off, 1, 500_00, 30))
    close(auction)
    publish_results(auction=auction, actor=officer, now=kyiv(published))

    def awards_at(now):
        sweep(now=now)
        return [day.steps for day in final_awards([alpha.unit.pk], first_date=far_off, last_date=far_off)]

    assert (awards_at(kyiv(due) - SECOND), awards_at(kyiv(due))) == ([], [[[1, 500_00, 10]]])


@pytest.mark.parametrize(
    ("announced_end", "due"),
    [("2027-01-11 18:00", "2027-01-14 00:00"), ("2027-01-14 09:00", "2027-01-14 09:00")],
)
def test_the_details_can_lengthen_the_appeal_period_but_not_shorten_it(officer, announced_end, due):
    CalendarDay.objects.create(date=date(2027, 1, 12), is_working=False)
    auction = announced(officer, appeals_until=kyiv(announced_end))
    publish(auction, officer)
    assert auction.appeal_due_at == kyiv(due)


def test_results_set_to_publish_themselves_do_so_at_the_announced_time(officer):
    auction = announced(officer, publishes_itself=True)
    sweep(now=auction.results_at - SECOND)
    assert (Result.objects.count(), Publication.objects.count()) == (1, 0)
    sweep(now=auction.results_at)
    assert Publication.objects.get().published_at == auction.results_at
    assert [task.term_code for task in due_for(officer)] == ["shortfall.cover"]


def test_a_late_timer_doesnt_backdate_publication_and_eat_the_appeal_period(officer):
    auction = announced(officer, publishes_itself=True)
    sweep(now=kyiv("2027-01-14 09:00"))
    auction.refresh_from_db()
    assert (auction.opened_at, auction.appeal_due_at) == (auction.gate_closes_at, kyiv("2027-01-16 00:00"))


@pytest.mark.parametrize(
    ("back_at", "is_published"), [("2027-01-14 23:59:59", True), ("2027-01-15 00:00", False)]
)
def test_a_late_timer_leaves_publishing_to_the_officer_once_delivery_has_begun(
    officer, back_at, is_published
):
    announced(officer, publishes_itself=True)
    sweep(now=kyiv(back_at))
    task = "shortfall.cover" if is_published else "auction.publish_results"
    assert (Publication.objects.exists(), [each.term_code for each in due_for(officer)]) == (
        is_published,
        [task],
    )


def test_a_sweep_run_twice_or_three_days_late_leaves_the_records_of_a_punctual_one(officer, alpha):
    def history(sweeps):
        auction = announced(officer, gate_opens_at=MONDAY + HOUR)
        offer(auction, alpha, (1, 100, 10))
        for hours in sweeps:
            sweep(now=MONDAY + hours * HOUR)
        entries = (
            AuditEntry.objects.filter(subject_id=str(auction.pk))
            .order_by("at", "id")
            .values_list("event", "at")
        )
        notices = officer.notices.filter(subject_label=str(auction)).values_list("event", "created_at")
        return list(entries), sorted(notices), auction.results.get().cleared_at

    assert history([72]) == history([1, 1, 2, 2, 3, 3, 72])


@pytest.mark.parametrize("is_back", [True, False])
def test_after_an_outage_at_closure_nothing_is_published_or_shown_until_an_officer_decides(
    clock, officer, alpha, is_back
):
    auction = announced(officer, publishes_itself=True)
    offer(auction, alpha, (1, 1234_56, 10))
    went_down, later = auction.gate_closes_at - 2 * SECOND, auction.results_at
    Installation.objects.create(is_demo=False, alive_at=later if is_back else went_down)
    if is_back:
        Outage.objects.create(started_at=went_down, ended_at=later)
    clock.move_to(later)
    sweep(now=later)
    page = pages_as(officer).get(f"/auctions/{auction.pk}/results/").text
    assert api_as().get(f"/api/v1/auctions/{auction.pk}/").json()["down_since"] == "2027-01-11T11:59:58+02:00"
    assert "The platform was down from 2027-01-11 11:59:58" in page
    assert ("1,234.56" in page, Publication.objects.exists()) == (False, False)
    last_step = f"/auctions/{auction.pk}/results/publish/"
    assert "The platform was down" in pages_as(officer).get(last_step).text
    publish_results(auction=auction, actor=officer, now=later)
    assert "already published" in pages_as(officer).get(last_step).text
    assert "1,234.56" in pages_as().get(f"/auctions/{auction.pk}/results/").text


def test_in_the_2022_editions_only_volumes_and_ones_own_awards_show_until_the_appeal_period_ends(
    clock, officer, alpha, beta
):
    auction = announced(officer, edition_code="2022-05")
    for provider, price in ((alpha, 1234_56), (beta, 2345_67)):
        offer(auction, provider, (2, price, 20), unit=contract_gas(provider.unit))
    publish(auction, officer)
    base = f"/api/v1/auctions/{auction.pk}/"
    clock.move_to(auction.appeal_due_at - SECOND)
    assert "2,345.67" not in pages_as(officer).get(f"/auctions/{auction.pk}/results/").text
    hour = api_as(officer).get(base + "results/").json()["hours"][1]
    assert (hour["offered_mw"], hour["accepted_mw"], hour["marginal_price"]) == (40, 25, None)
    for route in ("results.csv", "results.xlsx", "record/", "opened-offers/", "results/2027-01-15/2/"):
        assert api_as(officer).get(base + route).json()["error"]["clause"] == "3.14"
    assert [
        (row["unit"], row["accepted_mw"])
        for row in api_as(beta.admin).get(base + "results/own/").json()["results"]
    ] == [("B1", 5)]
    assert (AuditEntry.objects.get(event="results.read").actor, UnitDay.objects.exists()) == (
        beta.admin,
        False,
    )
    clock.shift(1)
    sweep(now=auction.appeal_due_at)
    assert b"2345.67" in api_as().get(base + "record/").getvalue()


def test_a_months_page_lists_its_days_and_one_days_hours_in_as_many_queries_as_an_hours(
    clock, officer, alpha, beta
):
    def page_of(hours, query=""):
        auction = announced(officer, need=[HourNeed(*hour, 15) for hour in hours])
        for provider in (alpha, beta):
            offer(auction, provider, *((*hour, 100, 10) for hour in hours))
        publish(auction, officer)
        result_view(auction, reader=None, now=MONDAY).hours  # noqa: B018 - reading the stored outcome is cached
        with CaptureQueriesContext(connection) as queries:
            return pages_as().get(f"/auctions/{auction.pk}/results/{query}").text, len(queries)

    _small, few = page_of([(DAY, 1)])
    month, many = page_of(trading_hours(date(2027, 10, 1), date(2027, 10, 31)), "?date=2027-10-31")
    maps, month = month.rsplit("</figure>", 1)
    assert (maps.count("/results/2027-10-"), maps.count("/results/2027-10-31/")) == (745, 25)
    assert (many, month.count("/results/2027-10-31/"), month.count("03:00–04:00"), month.count("#hours")) == (
        few,
        25,
        2,
        31,
    )


def test_an_unchanged_results_page_is_not_sent_again(clock, officer):
    auction, visitor = announced(officer), pages_as()
    publish(auction, officer)
    url = f"/auctions/{auction.pk}/results/"
    etag = {"If-None-Match": visitor.get(url)["ETag"]}
    assert visitor.get(url, headers=etag).status_code == 304
    clock.move_to(auction.appeal_due_at)
    assert visitor.get(url, headers=etag).status_code == 200


def test_the_market_overview_adds_up_auctions_and_shares_and_filters_them(clock, officer, alpha, beta):
    february = date(2027, 2, 1)
    first, second = announced(officer), announced(officer, need=[HourNeed(february, 1, 40)])
    offer(first, alpha, (1, 1000_00, 60))
    offer(first, beta, (1, 2000_00, 60))
    offer(second, beta, (february, 1, 3000_00, 30))
    finalise(first, officer)
    publish(second, officer)
    market = api_as().get("/api/v1/market/").json()
    figures = [
        (a["accepted_mwh"], a["shortfall_mwh"], a["bidders"], a["weighted_price"]) for a in market["auctions"]
    ]
    assert figures == [(100, 25, 2, "1400.00"), (30, 10, 1, "3000.00")]
    assert [(s["month"], s["provider"], s["accepted_mwh"]) for s in market["provider_months"]] == [
        ("2027-01-01", "Alpha", 60), ("2027-01-01", "Beta", 40), ("2027-02-01", "Beta", 30),
    ]  # fmt: skip
    shares = pages_as().get("/market/").context["shares"]
    assert [(s.name, s.accepted_mwh, s.share_percent, s.weighted_price, s.value) for s in shares] == [
        ("Beta", 70, "53.8", 2428_57, 170_000_00), ("Alpha", 60, "46.2", 1000_00, 60_000_00),
    ]  # fmt: skip
    query = "market.csv?delivery_from=2027-02-01&cross_section=null"
    table = api_as().get(f"/api/v1/{query}", headers={"Accept-Language": "uk"}).getvalue().decode()
    assert table.splitlines() == [
        ",".join(market["auctions"][1]),
        f"{second.pk},2027-002,Reserve for Friday,,2027-02-01,2027-02-01,40,30,30,10,1,3000.00,90000.00",
    ]
    book = CalamineWorkbook.from_filelike(BytesIO(api_as().get("/api/v1/market.xlsx").getvalue()))
    assert book.get_sheet_by_name("Auctions").to_python()[1][2] == "Whole zone"
    assert book.get_sheet_by_name("Providers").to_python()[-1] == ["2027-02", "Beta", 30, 90_000]
    providers = api_as().get(f"/api/v1/auctions/{first.pk}/results/").json()["providers"]
    assert [tuple(row.values()) for row in providers] == [
        ("Alpha", 60, 60, "1000.00", "60000.00"), ("Beta", 60, 40, "2000.00", "80000.00"),
    ]  # fmt: skip


@pytest.mark.parametrize("url", ["/market/", "/auctions/", "/api/v1/market/", "/api/v1/market/history/"])
def test_a_period_that_ends_before_it_starts_is_named(db, url):
    answer = pages_as().get(url, {"delivery_from": "2027-02-01", "delivery_to": "2027-01-01"})
    assert "come before the first" in answer.text
