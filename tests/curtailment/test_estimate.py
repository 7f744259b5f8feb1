import csv
import io
import statistics
import zipfile
from collections import defaultdict
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest

from core.rules.refusals import BadInput
from core.rules.trading_time import KYIV
from curtailment.rules.estimate import Estimate, Reference, estimate
from curtailment.rules.periods import Span
from curtailment.rules.statement import Command, Unit
from tests.support.data import realdata

START = datetime(2027, 5, 9, 7, tzinfo=UTC)  # 10:00 in Kyiv


def hourly(*kwh):
    return {START + timedelta(hours=n): 1000 * energy for n, energy in enumerate(kwh) if energy is not None}


def span(first_minute, last_minute):
    return Span(START + timedelta(minutes=first_minute), START + timedelta(minutes=last_minute))


def plant(metering, *spans, period_minutes=60, installed=None):
    commands = [Command(span=each, limit=0) for each in spans]
    return Unit(
        code="SUN",
        tariff=1,
        ramp_kw_per_min=Decimal(1),
        period_minutes=period_minutes,
        installed=installed,
        metering=metering,
        commands=commands,
    )


def proposals(unit, *references):
    return [estimate(unit, command, references) for command in unit.commands]


def test_the_unit_keeps_its_ratio_to_the_references():
    unit = plant(hourly(8000, 3500, 2000), span(60, 180))
    references = Reference("A", hourly(300, 400, 100)), Reference("B", hourly(500, 500, 600))
    [found] = proposals(unit, *references)
    assert (found.ratio, found.undelivered, found.is_capped) == (10, 10_500_000, False)
    [capped] = proposals(replace(unit, installed=7_000_000), *references)
    assert (capped.undelivered, capped.is_capped) == (8_500_000, True)


def test_a_unit_that_outdid_its_references_lost_nothing():
    assert (
        proposals(plant(hourly(1000, 900), span(60, 120)), Reference("A", hourly(100, 80)))[0].undelivered
        == 0
    )


def test_commands_in_one_period_share_its_loss_and_none_takes_its_ratio_from_a_curtailed_hour():
    unit = plant(hourly(6000, 3000, 1000), span(70, 80), span(100, 120), span(120, 180))
    found = proposals(unit, Reference("A", hourly(600, 600, 600)))
    assert [each.undelivered for each in found] == [1_000_000, 2_000_000, 5_000_000]
    assert {each.base_hour for each in found} == {span(0, 60)}


def test_a_reference_may_fade_with_the_unit_at_dusk():
    unit = plant(hourly(1000, 100, 5), span(60, 180))
    assert proposals(unit, Reference("A", hourly(100, 50, 0)))[0].undelivered == 395_000


@pytest.mark.parametrize(
    ("reference", "code", "reason"),
    [
        (Reference("B", hourly(0, 90, 90)), "reference_dark", "B was dark at 2027-05-09 10:00"),
        (Reference("B", hourly(90, 0, 0)), "reference_dark", "B was dark at 2027-05-09 11:00"),
        (Reference("B", hourly(90, 90, 0)), "reference_dark", "B was dark at 2027-05-09 12:00"),
        (Reference("B", hourly(90, None, 90)), "missing_metering", "B has no metering from 2027-05-09 11:00"),
        (
            Reference("B", hourly(90, 90, 90), [span(179, 200)]),
            "reference_curtailed",
            "curtailed at 2027-05-09 12:00",
        ),
        (
            Reference("B", hourly(90, 90, 90), [span(-9, 1)]),
            "reference_curtailed",
            "curtailed at 2027-05-09 10:00",
        ),
    ],
)
def test_a_dark_or_curtailed_reference_gives_no_estimate_and_says_so(reference, code, reason):
    [found] = proposals(
        plant(hourly(1000, 0, 0), span(60, 180)), Reference("A", hourly(99, 99, 99)), reference
    )
    assert found.code == code
    assert reason in found.reason


def test_without_a_reference_or_output_before_there_is_no_estimate():
    unit = plant(hourly(0, 0), span(60, 120))
    assert proposals(unit)[0].code == "no_reference"
    assert proposals(unit, Reference("A", hourly(9, 9)))[0].code == "unit_dark"
    with pytest.raises(BadInput, match="can't be calculated"):
        proposals(plant(hourly(5), span(60, 120)), Reference("A", hourly(9, 9)))


def test_on_real_inverters_the_median_error_is_within_its_target():
    """Nothing there was curtailed, so we stop the plant from 11:00 to 14:00, and what it really made is the truth."""
    with zipfile.ZipFile(realdata("solar/Plant_1_Generation_Data.csv.zip")) as archive:
        rows = list(csv.DictReader(io.StringIO(archive.read(archive.namelist()[0]).decode())))
    inverters = defaultdict(dict)
    for row in rows:
        if "10:00" <= row["DATE_TIME"][-5:] < "14:00":
            start = datetime.strptime(row["DATE_TIME"], "%d-%m-%Y %H:%M").replace(tzinfo=KYIV).astimezone(UTC)
            inverters[row["SOURCE_KEY"]][start] = round(Decimal(row["AC_POWER"]) * 250)
    references = [Reference(key, inverters[key]) for key in ("3PZuoBAID5Wc2HD", "7JYdWkrLSPkdwr4")]
    errors = []
    for ten in (start for start in references[0].metering if f"{start.astimezone(KYIV):%H:%M}" == "10:00"):
        starts = [ten + timedelta(minutes=15 * n) for n in range(16)]
        if all(start in each for start in starts for each in inverters.values()):
            made = [sum(each[start] for each in inverters.values()) for start in starts]
            stopped = dict(zip(starts, made[:4] + [0] * 12, strict=True))
            [found] = proposals(
                plant(stopped, Span(starts[4], ten + timedelta(hours=4)), period_minutes=15), *references
            )
            assert isinstance(found, Estimate)
            errors.append(abs(found.undelivered / sum(made[4:]) - 1))
    assert len(errors) == 32
    assert statistics.median(errors) <= 0.025
