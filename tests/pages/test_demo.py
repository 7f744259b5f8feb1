from collections import Counter
from datetime import timedelta

import pytest
from django.contrib.auth import authenticate
from rest_framework.test import APIClient

from auctions.appeals.models import Appeal
from auctions.awards.models import Result, UnitDay
from auctions.details.models import Status
from auctions.overview.models import MarketDay
from auctions.record.stored import check_stored
from auctions.results.events import OVERSOLD
from billing.payments.account import Account
from config.demo.build import build_market
from core.audit.models import AuditEntry
from core.audit.selectors import timeline
from core.deadlines.models import Deadline
from core.files.models import StoredFile
from core.rules.trading_time import Decade, month_later, trading_hours
from monitoring.decades.models import Period
from monitoring.decades.position import Position
from settlement.decades.models import Settlement
from tests.settlement.conftest import quick_pdfs  # noqa: F401
from tests.support.cast import kyiv
from tests.support.thorough import IS_THOROUGH

pytestmark = pytest.mark.crawl

AWKWARD = {
    "the small hours of a Monday": "2027-01-18 00:05",
    "a Friday night": "2027-01-15 23:55",
    "the 1st": "2027-03-01 00:00",
    "the 11th": "2027-05-11 09:00",
    "the 21st": "2027-04-21 00:30",
    "28 February": "2027-02-28 12:00",
    "31 December": "2026-12-31 23:59",
    "the day of 23 hours": "2027-03-28 04:10",
    "the day of 25 hours": "2026-10-25 03:30",
    "the last day of a decade": "2027-06-20 12:00",
}
STARTS = list(AWKWARD) if IS_THOROUGH else ["the 1st", "the day of 23 hours", "the last day of a decade"]


def test_the_accounts_file_signs_in_the_operator_and_three_providers_with_a_large_gas_unit(market, settings):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.Argon2PasswordHasher"]
    operator, providers = market.accounts["operator"], market.accounts["providers"]

    def status(account, address):
        return APIClient().get(address, HTTP_AUTHORIZATION=f"Bearer {account['token']}").status_code

    draft = f"/api/v1/auctions/{market.auctions['draft'].pk}/"
    assert [status(account, draft) for account in (operator, *providers)] == [200, 404, 404, 404, 404, 404]
    for account in (operator, providers[0]):
        assert authenticate(email=account["email"], password=account["password"]).email == account["email"]
    assert len({account["password"] for account in (operator, *providers)}) == 6
    assert providers[0]["name"] == "ТОВ «Демо Зоря»"
    assert providers[0]["units"][0] == {"code": "ZORIA-1", "design_fuel": "gas", "pmax_mw": 300}
    large = [
        p for p in providers if any(u["design_fuel"] == "gas" and u["pmax_mw"] >= 100 for u in p["units"])
    ]
    assert len(large) >= 3
    assert_history_verifies_and_tells_something(operator["token"])


def test_the_demo_has_an_act_paid_in_time_and_a_decade_that_waits_for_inputs(market):
    accounts = [Account.load(each, market.now) for each in Settlement.objects.all()]
    by_stage = {account.stage: account for account in accounts}
    assert {"paid", "submitted", "inputs"} <= by_stage.keys()
    paid = by_stage["paid"]
    assert not [entry for entry in timeline(paid.case, *paid.acts) if entry.event.endswith("overdue")]


def assert_appeals_and_envelopes_wait_for_work(auctions):
    assert Appeal.objects.get(auction=auctions["published"]).answered_at is None
    assert Appeal.objects.get(auction=auctions["corrected"]).correction.version == 2
    assert [each.state for each in auctions["paper"].envelopes.all()] == ["opened", "opened", "sealed"]
    assert not StoredFile.objects.filter(name__regex=r"-(announcement|opening|results|answer).*pdf").exists()


def assert_history_verifies_and_tells_something(token):
    def market(path):
        return APIClient().get(f"/api/v1/market/{path}/", HTTP_AUTHORIZATION=f"Bearer {token}").json()

    assert [check_stored(each).problems for each in Result.objects.exclude(disclosure=None)] == [[]] * 7
    whole = market("competition")["whole"]
    assert (whole["winners"], whole["indispensable_hours"] > 0, bool(whole["cost_ceiling"])) == (
        5,
        True,
        True,
    )
    first, second = (market(f"screens/{name}")["results"][0] for name in ("same-prices", "held-back"))
    assert ("Калина» and ТОВ «Демо Лелека" in first["question"], second["unit"]) == (True, "VESELKA-1")


@pytest.mark.usefixtures("db", "data_dir", "quick_pdfs")
@pytest.mark.parametrize("moment", [AWKWARD[name] for name in STARTS], ids=STARTS)
def test_the_demo_has_auctions_in_every_stage_and_no_old_arrears_whenever_it_starts(clock, moment):
    now = kyiv(moment)
    clock.move_to(now)
    market = build_market()
    for auction in market.auctions.values():
        auction.refresh_from_db()

    assert {auction.status(now) for auction in market.auctions.values()} == set(Status)
    assert_appeals_and_envelopes_wait_for_work(market.auctions)
    month = market.auctions["month"]
    whole_month = trading_hours(month.first_date, month_later(month.first_date) - timedelta(days=1))
    assert (month.status(now), [hour[:2] for hour in month.need]) == ("final", whole_month)
    assert max(hour.date for auction in market.auctions.values() for hour in auction.need) <= market.day(14)
    assert set(UnitDay.objects.values_list("fuel", flat=True)) == {"gas"}
    assert not AuditEntry.objects.filter(event=OVERSOLD.code).exists()
    days = set(MarketDay.objects.values_list("date", flat=True))
    assert days >= {market.day(-back) for back in range(29)}
    assert not AuditEntry.objects.filter(at__gt=now).exists()
    assert not Deadline.objects.filter(retry_at__isnull=False).exists()

    last_decade = Decade.containing(Decade.containing(market.day(0)).first_date - timedelta(days=1))
    old = Settlement.objects.filter(first_date__lt=last_decade.first_date)
    assert Counter(Account.load(each, now).stage for each in old) == {"paid": 2}
    last = Settlement.objects.filter(first_date=last_decade.first_date)
    assert Counter(Account.load(each, now).stage for each in last) == {"inputs": 4, "submitted": 1}


def test_the_monitored_unit_fails_some_hours_and_leaves_one_to_decide(market):
    position = Position.load(Period.objects.get())
    failed = [(each.service, each.hour.hour) for each in position.hours if each.is_provided is False]
    assert (failed, len(position.undecided), position.unjudged) == (
        [("fcr", 10), ("fcr", 11), ("fcr", 12)],
        1,
        [],
    )
