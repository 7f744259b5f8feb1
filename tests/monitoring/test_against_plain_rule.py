"""Seeded telemetry whose power lies within a watt of the band's edges, cut in every way that it can be."""

import math
import random
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import pytest

from core.rules.trading_time import DAY, KYIV
from monitoring.rules.days import Day, days_of
from monitoring.rules.equipment import Equipment
from monitoring.rules.samples import by_day
from monitoring.rules.storage import from_parquet, to_parquet
from monitoring.rules.telemetry import text as text_reader
from tests.monitoring import plain_rule
from tests.monitoring.making import samples_of, text

STARTS = [
    "2027-01-31T23:00+02:00",
    "2026-10-25T03:00+03:00",
    "2027-03-28T02:00+02:00",
    "2027-06-30T23:00+03:00",
]
SETTINGS = [
    ("200", "5", "0.01", 1),
    ("33.333333", "4.7", "0.02", 1),
    ("9999.999999", "0.100003", "0", 1),
    ("0.75", "99.999999", "0.199999", 3),
    ("117.5", "7", "0.015", 10),
]
WATT = Fraction(1, 10**6)


def random_rows(rng, start, nominal, droop, dead_band, step):
    rows, changes, frequency = [], {}, Fraction(50)
    first = int(datetime.fromisoformat(start).timestamp())
    for hour in range(2):
        reach, lost, off = (
            rng.choice([50, 51, 300, 300]),
            rng.choice([0, 0.01, 0.15]),
            rng.choice([0.05, 0.4, 0.6]),
        )
        for second in range(first + 3600 * hour, first + 3600 * (hour + 1), step):
            if rng.random() < 0.1 or abs(frequency - 50) * 1000 > reach:
                frequency = 50 + Fraction(rng.choice([reach, -reach, rng.randint(-reach, reach)]), 1000)
            if rng.random() < lost:
                continue
            change = plain_rule.expected_change(frequency, nominal, droop, dead_band)
            is_read = rng.random() >= lost
            changes |= dict.fromkeys(range(second, second + step) if is_read else (), change)
            setpoint = round(nominal / 2 / WATT) * WATT
            lower, upper = plain_rule.edges(changes, second, setpoint, nominal) if is_read else (0, 0)
            outwards = rng.random() < off
            power = WATT * rng.choice(
                [math.ceil(lower / WATT) - outwards, math.floor(upper / WATT) + outwards]
            )
            reading = frequency if is_read else rng.choice([None, 0, 45 - WATT, 55 + WATT])
            values = [None if rng.random() < lost / 2 else value for value in (power, setpoint)]
            time = second + rng.choice([0, Fraction(1, 4)])
            rows.append((time, reading, *values))
            if rng.random() < 0.02:
                rows.append((time + rng.choice([0, Fraction(1, 2)]), 49, 0, 0))
    return rows


def instant(time):
    return datetime.fromtimestamp(0, UTC) + timedelta(milliseconds=int(time * 1000))


def written(rows, *, ukrainian):
    def line(time, *values):
        figures = ["" if value is None else f"{Decimal(int(value / WATT)).scaleb(-6):f}" for value in values]
        local = instant(time).astimezone(KYIV)
        if ukrainian:
            return ";".join(
                [f"{local:%d.%m.%Y;%H:%M:%S,%f}", *(figure.replace(".", ",") for figure in figures)]
            )
        return ",".join([local.isoformat(), *figures])

    lines = [line(*row) for row in rows]
    return text(lines, "Дата;Час;Частота;Потужність;Уставка").encode("cp1251") if ukrainian else text(lines)


@pytest.mark.parametrize("seed", range(5))
def test_verdicts_match_the_plain_rule_wherever_the_data_is_cut(seed, monkeypatch):
    rng = random.Random(seed)
    *figures, step = SETTINGS[seed % len(SETTINGS)]
    nominal, droop, dead_band = map(Fraction, figures)
    equipment = Equipment(
        nominal=int(nominal / WATT), droop=Decimal(figures[1]), dead_band=int(dead_band / WATT)
    )
    rows = random_rows(rng, STARTS[seed % len(STARTS)], nominal, droop, dead_band, step)
    expected = list(plain_rule.verdicts(rows, nominal=nominal, droop=droop, dead_band=dead_band, step=step))
    assert all(0 < in_band < 3600 for _, in_band, _, _ in expected)

    def judged(days):
        hours = [
            (each.hour.starts_at.timestamp(), *each[1:]) for day in days for each in day.judge(equipment)
        ]
        return [hour for hour in hours if expected[0][0] <= hour[0] <= expected[-1][0]]

    monkeypatch.setattr(text_reader, "BLOCK_BYTES", rng.randint(2_000, 50_000))
    for ukrainian in (False, True):
        assert (
            judged(days_of([samples_of(written(rows, ukrainian=ukrainian), threads=2)], step=step))
            == expected
        )

    turn = next(at for at, row in enumerate(rows) if row[0] >= expected[1][0])
    cuts = sorted({0, turn - 1, turn, turn + 1, len(rows), *rng.sample(range(len(rows)), 8)})
    batches = [
        samples_of(
            written(rows[a:b], ukrainian=rng.random() < 0.7), after=instant(rows[a - 1][0]) if a else None
        )
        for a, b in pairwise(cuts)
    ]
    assert judged(days_of(batches, step=step)) == expected

    stored = {day: to_parquet(samples) for day, samples in by_day(batches)}
    shared_out = (
        Day.of(day, [from_parquet(stored[each]) for each in (day, day - DAY) if each in stored], step=step)
        for day in stored
    )
    assert judged(shared_out) == expected
