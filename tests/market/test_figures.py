"""The market over time, its providers and its competition, from real auctions."""

from datetime import date
from decimal import Decimal
from io import BytesIO

import pytest
from python_calamine import CalamineWorkbook

from auctions.details.models import Auction
from auctions.details.services import announce
from auctions.overview import charts
from auctions.overview.models import AuctionTotals, MarketDay, ProviderDay, ProviderMonth
from auctions.overview.scope import Scope
from auctions.overview.selectors import Period
from auctions.overview.shares import Competition, Share
from auctions.overview.summing import sum_missing
from auctions.rules.steps import HourNeed
from billing.prices.models import DayAhead, Rate
from tests.appeals.cases import filed, upheld
from tests.settlement.flow import go
from tests.support.auctions import announced, offer, publish
from tests.support.cast import api_as, pages_as
from tests.support.kept import kept

JAN_30, JAN_31, FEB_1, MAR_5 = date(2027, 1, 30), date(2027, 1, 31), date(2027, 2, 1), date(2027, 3, 5)


def market(path, **query):
    answer = api_as().get(f"/api/v1/market/{path}", query)
    assert answer.status_code == 200, answer.text
    return answer.json() if path.endswith("/") else answer.getvalue()


def columns(rows, *names):
    return [tuple(row[name] for name in names) for row in rows]


@pytest.fixture
@kept
def two_months(clock, officer, alpha, beta):
    """100 MW for one hour of three days: Alpha has 60 at 1000, and Beta 60 at 2000 but only 30 on the last."""
    days = [JAN_30, JAN_31, FEB_1]
    auction = announced(officer, need=[HourNeed(day, 1, 100) for day in days])
    offer(auction, alpha, *((day, 1, 1000_00, 60) for day in days))
    offer(auction, beta, (JAN_30, 1, 2000_00, 60), (JAN_31, 1, 2000_00, 60), (FEB_1, 1, 2000_00, 30))
    publish(auction, officer)
    return auction


def test_an_auction_counts_for_exactly_the_dates_chosen_by_day_or_month(two_months, alpha, beta):
    figures = "first_date", "last_date", "accepted_mwh", "shortfall_mwh", "weighted_price"
    cut = {"delivery_from": JAN_31, "delivery_to": "2027-02-10"}
    assert columns(market("history/", **cut)["periods"], *figures) == [
        ("2027-01-31", "2027-01-31", 100, 0, "1400.00"), ("2027-02-01", "2027-02-01", 90, 10, "1333.33"),
    ]  # fmt: skip
    months = market("history/", by="month", **cut)
    assert columns([months["whole"], *months["periods"]], *figures) == [
        ("2027-01-31", "2027-02-10", 190, 10, "1368.42"),
        ("2027-01-31", "2027-01-31", 100, 0, "1400.00"),
        ("2027-02-01", "2027-02-10", 90, 10, "1333.33"),
    ]
    for first, last, won in [
        ("2027-01-01", "2027-02-28", [180, 110]),
        ("2027-01-01", "2027-01-30", [60, 40]),
        ("2027-01-31", "2027-02-28", [120, 70]),
        ("2026-12-15", "2027-02-01", [180, 110]),
        ("2027-02-02", "2027-03-31", []),
    ]:
        shares = market("providers/", delivery_from=first, delivery_to=last)["results"]
        assert [share["accepted_mwh"] for share in shares] == won
    own = market(f"providers/{beta.pk}/", by="month", **cut)
    assert columns([own["whole"], *own["periods"]], "offered_mwh", "share_percent", "win_percent") == [
        (90, "36.8", "77.8"), (60, "40.0", "66.7"), (30, "33.3", "100.0"),
    ]  # fmt: skip
    assert market(f"providers/{beta.pk}/", delivery_from="2000-03-07")["whole"]["accepted_mwh"] == 110
    auctions = market(f"providers/{beta.pk}/auctions/", **cut)["results"]
    assert columns(auctions, "number", "first_date", "value") == [("2027-001", "2027-01-31", "140000.00")]
    page = pages_as().get(f"/market/providers/{beta.pk}/", cut).text
    assert ("140,000.00" in page, "2027-001 Reserve for Friday" in page, "B1" in page) == (True, True, True)


def test_with_no_dates_pages_show_the_latest_31_days_and_downloads_everything(two_months, officer, alpha):
    later = announced(officer, need=[HourNeed(MAR_5, 2, 10)])
    offer(later, alpha, (MAR_5, 2, 900_00, 20))
    publish(later, officer)
    assert columns([market("history/")["whole"]], "first_date", "accepted_mwh") == [("2027-02-03", 10)]
    assert 'value="2027-02-03"' in pages_as().get("/market/").text
    assert market("history/", delivery_to="2027-12-31")["by"] == "month"
    assert [line.split(",", 1)[1] for line in market("hours.csv").decode().splitlines()] == [
        "auction,cross_section_name,date,hour,version,need_mw,repeated_mw,offered_mw,accepted_mw,"
        "marginal_price,weighted_price,value,bidders,hhi,indispensable_providers",
        "2027-001,,2027-01-30,1,1,100,0,120,100,2000.00,1400.00,140000.00,2,5200,2",
        "2027-001,,2027-01-31,1,1,100,0,120,100,2000.00,1400.00,140000.00,2,5200,2",
        "2027-001,,2027-02-01,1,1,100,0,90,90,2000.00,1333.33,120000.00,2,5556,2",
        "2027-002,,2027-03-05,2,1,10,0,20,10,900.00,900.00,9000.00,1,10000,1",
    ]
    book = CalamineWorkbook.from_filelike(BytesIO(market("hours.xlsx", delivery_from=FEB_1, by="month")))
    assert [row[2] for row in book.get_sheet_by_name("By hour").to_python()[1:]] == [FEB_1, MAR_5]
    assert [row[4] for row in book.get_sheet_by_name("By month").to_python()[1:]] == [90, 10]


def test_competition_sets_prices_against_the_cost_price_only_where_its_figures_are_known(two_months):
    """424 g/kWh · 7000 / 8200 kcal/m³ · 13.75 UAH/m³ + 498.96 − 3000 = 2475.79."""
    Rate.objects.create(kind="gas_cap", first_date=date(2027, 1, 1), value=Decimal("13.75"))
    DayAhead.objects.create(first_date=date(2027, 1, 21), price=3000_00)
    answer = market("competition/", by="month")
    figures = "hhi", "offered_percent", "indispensable_hours", "gas_price", "cost_ceiling"
    assert columns([answer["whole"], *answer["periods"]], *figures) == [
        (5291, "110.0", 3, "1400.00", "2475.79"),
        (5200, "120.0", 2, "1400.00", "2475.79"),
        (5556, "90.0", 1, None, None),
    ]
    assert "<strong>2,475.79</strong>" in pages_as().get("/market/competition/").text


def test_each_hour_counts_by_the_version_that_stood_when_it_began(clock, officer, alpha, beta):
    """Alpha is excluded on Thursday, after final results, so Beta takes over only once Friday has ended."""
    days = [date(2027, 1, 15), date(2027, 1, 16)]
    auction = announced(officer, need=[HourNeed(day, 1, 50) for day in days])
    offer(auction, alpha, *((day, 1, 1000_00, 50) for day in days))
    offer(auction, beta, *((day, 1, 2000_00, 40) for day in days))
    publish(auction, officer)
    appeal = filed(auction, beta)

    def prices():
        return columns(market("history/")["periods"], "accepted_mwh", "weighted_price")

    upheld(appeal, officer, now=go(clock, "2027-01-14 15:00"), exclude=["A1"])
    assert prices() == [(50, "1000.00"), (50, "1000.00")]
    go(clock, "2027-01-18 10:00")
    assert prices() == [(50, "1000.00"), (40, "2000.00")]
    assert columns(api_as().get("/api/v1/market/").json()["auctions"], "accepted_mwh", "value") == [
        (90, "130000.00")
    ]
    assert [line.split(",")[5] for line in market("hours.csv").decode().splitlines()] == ["version", "1", "2"]


def test_a_shortfall_that_is_auctioned_again_is_one_need(two_months, clock, officer, gamma):
    """Of the 10 MW left on 1 February, the rerun buys 4."""
    now = go(clock, "2027-01-11 14:00")
    draft = api_as(officer).post(f"/api/v1/auctions/{two_months.pk}/shortfall/").json()
    rerun = Auction.objects.get(pk=draft["id"])
    announce(auction=rerun, actor=officer, now=now)
    offer(rerun, gamma, (FEB_1, 1, 3000_00, 4))
    publish(rerun, officer)
    assert columns(market("history/")["periods"][-1:], "need_mwh", "accepted_mwh", "shortfall_mwh") == [
        (100, 94, 6)
    ]


def test_results_that_were_never_summed_are_summed_at_the_next_start(two_months):
    before = market("hours.csv"), market("providers/", delivery_from="2027-01-01", delivery_to="2027-02-28")
    for model in (AuctionTotals, MarketDay, ProviderDay, ProviderMonth):
        model.objects.all().delete()
    sum_missing()
    assert (
        market("hours.csv"),
        market("providers/", delivery_from="2027-01-01", delivery_to="2027-02-28"),
    ) == before


def test_the_chart_of_shares_joins_all_but_the_seven_largest_providers():
    won = {mwh: mwh for mwh in (30, 20, 15, 10, 8, 7, 5, 3, 2)}
    row = Competition(Period(FEB_1, FEB_1, accepted_mwh=100), None, None, 9, None, None, won)
    providers = [Share(mwh, f"P{mwh}", FEB_1, FEB_1, mwh, mwh, None, None, None, 0, 0) for mwh in won]
    series = charts.shares(Scope(FEB_1, FEB_1), [row], providers)["series"]
    assert [(each["label"], each["values"]) for each in series[6:]] == [
        ("P5", ["5.0"]), ("Other providers", ["5.0"]),
    ]  # fmt: skip
