"""Guarantees, unscheduled reports, pre-default and default."""

from datetime import timedelta

import pytest

from balancing.bank.services import assign_entry, unmatched_entries
from balancing.guarantees.models import Assessment
from balancing.standing.models import Certificate
from balancing.standing.services import decide_on_default, lift_default, use_guarantee
from core.rules.refusals import OutOfOrder
from core.rules.systems import System
from core.switching.services import switch_system
from tests.balancing.cases import ALPHA, BETA, DECADE_DEBT, MONTH_DEBT, by, day, mail_to, table, terms, told
from tests.support.cast import api_as, kyiv, pages_as
from tests.support.kept import kept

JUST, AMPLE = timedelta(seconds=1), 50_000_000_00
NEEDED = 2 * 24 * 8 * 5_250_00
"""Alpha's Wimb is 24 MWh, and so is its Wcons · Kimb; but it has bought only 216 of its 240, so both count."""


@pytest.fixture
@kept
def watched(market):
    """With February's data too, and the checks on. Beta has an ample guarantee."""
    market.send_prices(-27, 0)
    market.send_days(-27, 9)
    market.send_trade(10, 10)
    header = "member,date,hour,sold_mwh,sold_bilateral_mwh"
    market.send("contracts", table(header, 11, 31, (ALPHA, "-9,-4"), (BETA, "5,3")))
    market.guarantee(market.beta, AMPLE)
    market.set(checks_guarantees=True, bank_emails=["bank@example.test"])
    return market


def latest(party):
    return party.assessments.order_by("trading_date", "serial").last()


def test_the_check_falls_at_the_operators_time_and_gives_each_term(watched, clock, settle):
    watched.guarantee(watched.alpha, 3_000_000_00)
    watched.go(clock, kyiv("2027-03-11 09:30") - JUST)
    assert not Assessment.objects.exists()
    watched.go(clock, "2027-03-11 09:30")
    api, address = api_as(watched.alpha.admin), f"/api/v1/balancing/parties/{watched.alpha.pk}/guarantee/"
    checked = api.get(address).json()
    # (3,000,000 / 42,000 + 0 − 24 − 24 + 96) / 1
    expected = {
        "date": "2027-03-12",
        "data_until": "2027-03-09",
        "required_guarantee": "2016000.00",
        "max_sale_mwh": "119.428571",
    }
    assert checked.items() >= expected.items()
    status, offline, _errors = settle(
        api.get(f"/api/v1/balancing/checks/{checked['id']}/statement.json").getvalue()
    )
    assert (status, offline["terms"], offline["max_sale_mwh"]) == (
        0,
        checked["result"]["terms"],
        "119.428571",
    )

    # Selling 146 on top of buying 96 leaves 50 that nothing backs.
    trial = api.get(address, {"sale": "146", "added": "42000"}).json()["result"]
    assert (trial["required_guarantee"], trial["shortfall"], trial["max_sale_mwh"]) == (
        "4116000.00",
        "1074000.00",
        "120.428571",
    )
    export = (
        pages_as(watched.settler)
        .get("/balancing/limits/limits.csv")
        .getvalue()
        .decode("utf-8-sig")
        .splitlines()
    )
    assert export[1].startswith(
        f"rezerv-sale-limits/1,2027-03-12,{ALPHA},Alpha,119.428571,2016000.00,3000000.00,2027-03-09"
    )
    assert (
        len(export),
        api.get("/api/v1/balancing/limits/").json()["count"],
        watched.status(watched.alpha),
    ) == (3, 1, None)


def test_a_party_is_warned_once_before_its_guarantee_runs_out_or_expires(watched, clock):
    watched.guarantee(watched.alpha, 3_000_000_00, last_date=day(19))
    watched.go(clock, "2027-03-11 09:30")
    assert "guarantee_near" not in told(watched.alpha.admin)
    for today in (12, 13):
        watched.go(clock, f"2027-03-{today} 09:30")
    assert [told(watched.alpha.admin).count(each) for each in ("guarantee_near", "expiry.reminder")] == [1, 1]
    watched.go(clock, "2027-03-18 09:30")
    assert watched.status(watched.alpha) is None
    watched.go(clock, "2027-03-19 09:30")
    assert (watched.status(watched.alpha), "guarantee_short" in told(watched.alpha.admin)) == (
        "pre_default",
        True,
    )


def test_a_missing_guarantee_brings_pre_default_and_an_unscheduled_report_and_both_end_with_money(
    watched, clock
):
    watched.go(clock, "2027-03-11 09:30")
    report = watched.report(watched.alpha, "unscheduled")
    assert (latest(watched.alpha).shortfall, report.period, report.required) == (
        NEEDED + report.required,
        (day(1), day(9)),
        DECADE_DEBT * 9 // 10,
    )
    assert terms(watched.alpha)["fund_unscheduled"] == kyiv("2027-03-13 00:00")
    [listed] = api_as().get("/api/v1/balancing/defaulters/").json()["results"]
    assert listed.items() >= {"name": "Alpha", "code": ALPHA, "status": "pre_default"}.items()
    watched.guarantee(watched.alpha, NEEDED)
    assert latest(watched.alpha).shortfall == report.required
    watched.deposit(watched.alpha, report.required)
    assert (watched.status(watched.alpha), terms(watched.alpha), latest(watched.alpha).shortfall) == (
        None,
        {},
        0,
    )


def test_a_new_unscheduled_report_gives_a_new_term_only_to_its_increase_and_no_term_waits_for_monday(
    watched, clock
):
    watched.send_days(10, 10)
    watched.deposit(watched.alpha, DECADE_DEBT)
    for today in (12, 13):
        watched.go(clock, f"2027-03-{today} 08:00")
        watched.send_days(today - 1, today - 1)
        watched.go(clock, f"2027-03-{today} 09:30")
    unfunded = [
        (each.unfunded, each.demand.due_at) for each in watched.escrow(watched.alpha).parts if each.unfunded
    ]
    assert unfunded == [(151_200_00, kyiv("2027-03-14 00:00")), (151_200_00, kyiv("2027-03-15 00:00"))]
    watched.go(clock, kyiv("2027-03-14 09:30") - JUST)
    watched.confirm()
    assert not watched.alpha.episodes.get().is_unfunded
    watched.go(clock, "2027-03-14 09:30")
    assert watched.alpha.episodes.get().is_unfunded


@pytest.mark.parametrize(("consumed", "is_issued"), [("0,10.149999", False), ("0,10.15", True)])
def test_with_a_reported_decade_and_month_the_shortage_must_have_risen_by_15_percent(
    market, clock, consumed, is_issued
):
    market.send_days(1, 10)
    market.go(clock, "2027-04-03 08:00")
    market.send_days(1, 31, is_certified=True)
    market.send_prices(32, 33)
    market.send_days(32, 33, alpha=consumed)
    market.set(checks_guarantees=True)
    market.go(clock, "2027-04-03 09:30")
    assert bool(market.report(market.alpha, "unscheduled")) == is_issued


@pytest.fixture
@kept
def late(watched, clock):
    """At 09:29:59 on Tuesday, the day of the check of Alpha's first decade, which it hasn't funded."""
    watched.instrument = watched.guarantee(watched.alpha, AMPLE)
    watched.send_days(10, 10)
    watched.go(clock, kyiv("2027-03-16 09:30") - JUST)
    return watched


def test_the_check_waits_for_the_statements_so_money_sent_on_the_last_day_is_in_time(late, clock):
    late.go(clock, "2027-03-16 11:00")
    assert (late.status(late.alpha), terms(late.settings)["statements"]) == (None, kyiv("2027-03-16 09:30"))
    late.deposit(late.alpha, DECADE_DEBT, on=day(15), through=day(15))
    assert (
        late.alpha.episodes.exists(),
        "statements" in terms(),
        "fund.overdue" in told(late.alpha.admin),
    ) == (False, False, False)


def test_an_unfunded_report_brings_pre_default_a_certificate_and_after_two_working_days_a_decision(
    late, clock
):
    late.confirm()
    assert late.status(late.alpha) is None
    late.go(clock, "2027-03-16 09:30")
    assert (late.status(late.alpha), Certificate.objects.exists()) == ("pre_default", False)
    late.go(clock, "2027-03-16 10:00")
    mail = mail_to("bank@example.test")
    assert (late.alpha.provider.edrpou in mail, "1\xa0512\xa0000,00 грн" in mail) == (True, True)

    decision = {"party": late.alpha, "reason": "No money"}
    late.go(clock, kyiv("2027-03-19 00:00") - JUST)
    with pytest.raises(OutOfOrder, match="has until 2027-03-18 24:00"):
        decide_on_default(declares=True, **decision, **by(late.settler))
    late.go(clock, "2027-03-19 00:00")
    decide_on_default(declares=False, **decision, **by(late.settler))
    assert "decide" not in terms()
    late.go(clock, "2027-03-24 10:00")
    assert ("decide" in terms(), late.status(late.alpha)) == (True, "pre_default")
    decide_on_default(declares=True, **decision, **by(late.settler))

    lifting = {**decision, "has_no_other_grounds": True}
    with pytest.raises(OutOfOrder, match="00 UAH of overdue"):
        lift_default(**lifting, **by(late.settler))
    late.deposit(late.alpha, DECADE_DEBT)
    assert (late.status(late.alpha), terms(late.alpha).keys()) == ("default", {"lift"})
    lift_default(**lifting, **by(late.settler))
    assert (late.status(late.alpha), terms(late.alpha)) == (None, {})
    assert {"pre_default_began", "default", "default_lifted"} <= set(told(late.alpha.admin))


def test_what_the_guarantor_pays_counts_towards_the_months_act(late, clock, plain_pdfs):
    late.confirm()
    late.go(clock, "2027-03-16 09:30")
    question = pages_as(late.settler).get(f"{late.alpha.get_absolute_url()}claims/").text
    assert "claimed: 1,512,000.00 UAH. The guarantee has 50,000,000.00 UAH left." in question
    [claim] = use_guarantee(party=late.alpha, **by(late.settler))
    with pytest.raises(OutOfOrder, match="no overdue debt"):
        use_guarantee(party=late.alpha, **by(late.settler))
    late.execute(claim, amount=1_000_000_00)
    [rest] = use_guarantee(party=late.alpha, **by(late.settler))
    late.execute(rest, purpose="Сплата за гарантією")
    assert (rest.amount, late.sums(late.alpha), late.status(late.alpha)) == (512_000_00, {}, None)

    late.go(clock, "2027-04-09 10:00")
    assert latest(late.alpha).held == AMPLE - DECADE_DEBT
    late.send_days(1, 31, is_certified=True)
    assert late.sums(late.alpha) == {"current": MONTH_DEBT - DECADE_DEBT}
    late.sign(late.alpha, late.send_act(report := late.report(late.alpha)))
    assert late.account(report).paid == DECADE_DEBT


def test_a_guarantors_money_goes_back_if_the_month_turns_out_a_credit(late, clock, plain_pdfs):
    late.confirm()
    late.go(clock, "2027-03-16 09:30")
    late.execute(*use_guarantee(party=late.alpha, **by(late.settler)))
    late.go(clock, "2027-04-09 10:00")
    late.send_days(1, 31, is_certified=True, alpha="0,8")
    late.sign(late.alpha, late.send_act(report := late.report(late.alpha)))
    late.go(clock, "2027-04-14 10:00")
    [credit] = late.order()
    late.execute(credit)
    assert (credit.amount, late.account(report).stage) == (report.amount + DECADE_DEBT, "paid")


def test_without_prices_nobody_is_checked_and_the_officers_are_told(market, clock):
    market.set(checks_guarantees=True)
    market.go(clock, "2027-03-11 09:30")
    assert (
        Assessment.objects.exists(),
        market.status(market.alpha),
        "no_prices" in told(market.settler),
    ) == (False, None, True)


def test_a_claim_counts_once_in_the_check_and_is_to_be_withdrawn_if_the_party_pays_itself(late, clock):
    late.confirm()
    late.go(clock, "2027-03-16 09:30")
    use_guarantee(party=late.alpha, **by(late.settler))
    late.go(clock, "2027-03-17 09:30")
    assert (latest(late.alpha).held, latest(late.alpha).required) == (AMPLE - DECADE_DEBT, NEEDED)
    late.deposit(late.alpha, DECADE_DEBT)
    assert terms(late.alpha).keys() == {"cancel_claim"}


def test_a_guarantor_may_pay_in_parts_or_name_no_claim(late, clock):
    late.confirm()
    late.go(clock, "2027-03-16 09:30")
    [claim] = use_guarantee(party=late.alpha, **by(late.settler))
    for part in (500_000_00, 12_000_00):
        late.execute(claim, amount=part)
    [rest] = use_guarantee(party=late.alpha, **by(late.settler))
    late.execute(rest, amount=999_000_00, purpose="За гарантією")
    assign_entry(claim=rest, entry_id=unmatched_entries().get().pk, **by(late.settler))
    assert (rest.number, late.sums(late.alpha), unmatched_entries().exists()) == (
        "RZG000002",
        {"overdue": 1_000_00},
        False,
    )


def test_the_daily_timers_stop_with_their_system_and_come_back_with_it(market, clock):
    market.send_days(1, 10, alpha="0,9")
    switch_system(system=System.BALANCING, is_on=False, **by(market.administrator))
    market.go(clock, "2027-03-21 10:00")
    switch_system(system=System.BALANCING, is_on=True, **by(market.administrator))
    market.go(clock, "2027-03-22 00:00")
    assert terms()["decade_reports"] == kyiv("2027-03-26 00:00")
