"""Periods, times and hours, with no database. 2027's clocks change on 28 March and 31 October."""

from collections import Counter
from dataclasses import replace
from datetime import date, time, timedelta
from itertools import islice
from uuid import UUID

import pytest

from auctions.rules.bands import Band, Days, band_faults, steps_for
from auctions.rules.lots import lot
from auctions.rules.pattern import Moment, Pattern, Rhythm, pattern_faults
from auctions.rules.repeating import like_period, repeated_need
from auctions.rules.steps import HourNeed
from core.rules.terms import WorkingCalendar
from core.rules.trading_time import trading_hours
from tests.support.cast import kyiv

SPRING, AUTUMN, CALENDAR = date(2027, 3, 28), date(2027, 10, 31), WorkingCalendar()
BY_CLOCK = list(range(1, 25))
DAILY = Pattern(
    rhythm=Rhythm.DAY, last_date=None, counts_working_days=True, minutes_to_results=60,
    drafting=Moment(2, time(9)), opening=Moment(1, time(10)), closing=Moment(1, time(14)),
    working_day_mw=[500] * 24, day_off_mw=BY_CLOCK,
)  # fmt: skip


@pytest.mark.parametrize(
    ("rhythm", "periods"),
    [
        ("day", ["02-17 02-17", "02-18 02-18", "02-19 02-19"]),
        ("week", ["02-17 02-21", "02-22 02-28", "03-01 03-05"]),
        ("decade", ["02-17 02-20", "02-21 02-28", "03-01 03-05"]),
        ("month", ["02-17 02-28", "03-01 03-05"]),
    ],
)
def test_periods_follow_each_other_from_the_first_day_to_the_last(rhythm, periods):
    pattern = replace(DAILY, rhythm=Rhythm(rhythm), last_date=date(2027, 3, 5))
    plans = islice(pattern.plans(date(2027, 2, 17), CALENDAR), 3)
    assert [f"{plan.first_date:%m-%d} {plan.last_date:%m-%d}" for plan in plans] == periods


def test_gates_count_back_over_days_off_only_where_the_series_says_so():
    monday, holiday = date(2027, 1, 18), WorkingCalendar({date(2027, 1, 15): False})
    assert DAILY.plan(monday, CALENDAR)[2:5] == tuple(
        map(kyiv, ["2027-01-14 09:00", "2027-01-15 10:00", "2027-01-15 14:00"])
    )
    assert DAILY.plan(monday, holiday).gate_opens_at == kyiv("2027-01-14 10:00")
    assert replace(DAILY, counts_working_days=False).plan(monday, holiday).gate_opens_at == kyiv(
        "2027-01-17 10:00"
    )


@pytest.mark.parametrize(
    ("day", "volumes"), [(SPRING, [1, 2, 3, *range(5, 25)]), (AUTUMN, [1, 2, 3, 4, 4, *range(5, 25)])]
)
def test_need_and_standing_offers_keep_to_the_wall_clock_when_it_changes(day, volumes):
    need = DAILY.plan(day, CALENDAR).need
    assert need == [HourNeed(day, hour, volume) for hour, volume in enumerate(volumes, 1)]
    bands = [Band(Days.OFF, 4, 5, 100, 7), Band(Days.WORKING, 1, 24, 200, 9)]
    assert [step.hour for step in steps_for(bands, need, CALENDAR)] == ([4] if day == SPRING else [4, 5, 6])


@pytest.mark.parametrize(
    ("day", "opens_utc", "closes_utc"), [(SPRING, "01:00", "11:00"), (AUTUMN, "00:30", "12:00")]
)
def test_a_skipped_time_is_the_change_itself_and_a_repeated_one_its_first_coming(day, opens_utc, closes_utc):
    pattern = replace(DAILY, counts_working_days=False, opening=Moment(1, time(3, 30)))
    plan = pattern.plan(day + timedelta(days=1), CALENDAR)
    assert [f"{instant:%H:%M}" for instant in plan[3:5]] == [opens_utc, closes_utc]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"drafting": Moment(1, time(11))}, "drafting_time"),
        ({"closing": Moment(1, time(10))}, "closing_time"),
        ({"closing": Moment(0, time(0, 30))}, "closing_days"),
        ({"drafting": Moment(41, time(9))}, "drafting_days"),
        ({"day_off_mw": [1, 2]}, "day_off_mw"),
        ({"working_day_mw": [0] * 24, "day_off_mw": [0] * 24}, "working_day_mw"),
        ({"last_date": date(2027, 3, 1)}, "last_date"),
    ],
)
def test_a_pattern_that_cannot_work_names_its_field(change, field):
    assert pattern_faults(DAILY, first_date=SPRING) == []
    assert [fault.field for fault in pattern_faults(replace(DAILY, **change), first_date=SPRING)] == [field]


def test_a_wrong_band_is_named_by_its_row():
    bands = [Band(Days.ALL, 1, 24, 0, 1), Band(Days.ALL, 22, 6, 100, 1), Band(Days.OFF, 1, 2, -1, 0)]
    faults = [(fault.row, fault.code) for fault in band_faults(bands)]
    assert faults == [(2, "invalid_hour"), (3, "invalid_price"), (3, "invalid_volume_mw")]
    assert [fault.code for fault in band_faults(bands[:1] * 11)] == ["too_many_steps"]


def test_the_lot_favours_no_provider_however_many_units_it_has():
    units = [("large", f"L{number}") for number in range(9)] + [("small", "S1")]
    first = Counter(min(units, key=lambda unit: lot(UUID(int=n), *unit))[0] for n in range(1000))
    assert 450 < first["small"] < 550


@pytest.mark.parametrize(
    ("source", "first", "last"),
    [
        ("02-01 02-28", "03-01", "03-31"),
        ("03-11 03-20", "03-21", "03-31"),
        ("03-21 03-31", "04-01", "04-10"),
        ("03-02 03-08", "03-09", "03-15"),
        ("01-01 01-31", "02-02", "03-01"),
    ],
)
def test_a_whole_month_or_decade_is_repeated_whole(source, first, last):
    *period, first, last = (date.fromisoformat(f"2027-{day}") for day in (*source.split(), first, last))
    assert like_period(tuple(period), first_date=first) == (first, last)


def test_a_repeated_need_has_every_hour_whichever_day_is_the_short_or_the_long_one():
    def carried(source, target):
        need = [HourNeed(*hour, hour.hour) for hour in trading_hours(source, source)]
        return [hour.volume_mw for hour in repeated_need(need, (target, target))]

    plain = date(2027, 6, 1)
    assert carried(SPRING, plain) == [1, 2, 3, 3, *range(4, 24)]
    assert carried(AUTUMN, plain) == [1, 2, 3, 4, *range(6, 26)]
    assert carried(plain, AUTUMN) == [1, 2, 3, 4, 4, *range(5, 25)]
