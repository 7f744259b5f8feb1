from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest

from core.rules.refusals import BadInput
from core.rules.trading_time import TradingHour, trading_hours
from monitoring.rules.findings import BidKind
from monitoring.rules.manual import Bid, CheckSettings, Plan, hour_verdicts, run_checks
from monitoring.rules.samples import Samples

DAY, START = date(2027, 1, 15), datetime(2027, 1, 15, 7, tzinfo=UTC)  # hour 10
SCHEDULE = dict.fromkeys(trading_hours(DAY, DAY), 100)
SETTINGS = CheckSettings(first_after_seconds=900, every_seconds=3600, averaging_seconds=60, tolerance=2)


def at(second):
    return START + timedelta(seconds=second)


def bid(start, end, power, kind=BidKind.DIRECT, **more):
    return Bid(kind=kind, power=power, starts_at=at(start), ends_at=at(end), **more)


def steady(power, seconds=range(7200)):
    times = int(START.timestamp()) + np.array(seconds)
    return Samples(times, times * 0, np.full(len(times), power), times * 0)


def first_check(bids, samples, **options):
    return run_checks(Plan(SCHEDULE, bids), samples, SETTINGS, **options)[0]


@pytest.mark.parametrize(
    ("power", "verdict"), [(117, "not_provided"), (118, "provided"), (122, "provided"), (123, "not_provided")]
)
def test_the_mean_must_be_within_the_tolerance_of_the_plan_with_its_bids(power, verdict):
    check = first_check([bid(0, 1800, 20)], steady(power))
    assert (check.at, check.planned, check.mean, check.verdict) == (at(900), 120, power, verdict)


@pytest.mark.parametrize(("kind", "grace"), [(BidKind.DIRECT, 120), (BidKind.SCHEDULED, 900)])
def test_after_a_change_a_mean_between_the_two_plans_passes_for_a_time(kind, grace):
    def outcomes(ago, power):
        further = [bid(0, 3600, 20), bid(1800 - ago, 3600, 30, kind)]
        cancelled = [bid(0, 3600, 20), bid(0, 3600, 30, kind, cancelled_at=at(1800 - ago))]
        settings = replace(SETTINGS, first_after_seconds=1800)
        checks = [
            run_checks(Plan(SCHEDULE, bids), steady(power), settings)[0] for bids in (further, cancelled)
        ]
        return [(check.verdict, check.passed_between) for check in checks]

    assert outcomes(grace, 135) == [("provided", (120, 150)), ("provided", (150, 120))]
    assert outcomes(grace + 1, 135) == outcomes(grace, 153) == [("not_provided", None)] * 2


def test_a_first_activation_has_no_such_time():
    assert first_check([bid(0, 1800, -20, BidKind.SCHEDULED)], steady(90)).verdict == "not_provided"


def test_checks_count_in_the_hour_in_which_their_command_began_and_all_must_pass():
    plan, settings = (
        Plan(SCHEDULE | {TradingHour(DAY, 11): 50}, [bid(2400, 4500, 20)]),
        replace(SETTINGS, every_seconds=600),
    )
    checks = run_checks(plan, steady(120), settings)
    assert [(check.planned, check.verdict) for check in checks] == [(120, "provided"), (70, "not_provided")]
    assert hour_verdicts(checks) == {(DAY, 10): "not_provided"}
    assert hour_verdicts(run_checks(plan, steady(120, range(3600)), settings)) == {(DAY, 10): "no_data"}


@pytest.mark.parametrize("seconds", [range(7200), [*range(1790), *range(1800, 7200)]])
def test_a_unit_that_keeps_to_its_plan_passes_when_the_hour_changes_or_another_bid_ends(seconds):
    plan = Plan(SCHEDULE | {TradingHour(DAY, 11): 130}, [bid(300, 1770, 20), bid(600, 5400, 20)])
    samples = steady(0, seconds)
    samples.power[:] = [
        (100 if each < 3600 else 130) + 20 * (300 <= each < 1770) + 20 * (600 <= each < 5400)
        for each in seconds
    ]
    checks = run_checks(plan, samples, replace(SETTINGS, every_seconds=300, tolerance=0))
    assert {check.verdict for check in checks} == {"provided"}
    assert [check.planned for check in checks if check.at in (at(3600), at(3900))] == [120, 150]


def test_a_mean_needs_half_of_its_seconds():
    bids = [bid(0, 1800, 20)]
    assert [first_check(bids, steady(120, range(end))).verdict for end in (869, 870)] == [
        "no_data",
        "provided",
    ]
    assert first_check(bids, steady(120, range(0, 900, 10)), step=10).verdict == "provided"


def test_what_cannot_be_checked_is_named():
    with pytest.raises(BadInput) as refused:
        run_checks(Plan({}, [bid(0, 1800, 20)]), steady(1), SETTINGS)
    assert "2027-01-15, hour 10: The planned power is missing" in str(refused.value)
    with pytest.raises(BadInput, match="can be cancelled only in between"):
        Plan(SCHEDULE, [bid(0, 1800, 20, cancelled_at=at(1801))])
    with pytest.raises(BadInput, match="must be above 0"):
        replace(SETTINGS, every_seconds=0)
