"""`rezerv settle` against `plain_pay` on seeded random statements."""

import json
from datetime import date, timedelta
from decimal import Decimal
from random import Random

import pytest

from config.cli import main
from tests.settlement import plain_pay

DECADES = {"2027-01-11": 10, "2026-10-21": 11, "2027-03-21": 11, "2027-02-21": 8, "2028-02-21": 9}
CLOCK_CHANGES = {"2026-10-25": 25, "2027-03-28": 23}
PRICE_CAPS = {"2023-01": 20_000, "2022-05": 4592, "2022-04": 3300}
DESIGNS = ["coal", "gas", "mazut", "gas_mazut"]
PLANT_TYPES = ["block", "non_block", "gas_turbine", "gas_piston"]


def decimal(random, low, high, places):
    """Often with few digits, which is what makes halves of a kopeck."""
    places = random.choice([0, min(1, places), places])
    return f"{Decimal(random.randint(low * 10**places, high * 10**places)).scaleb(-places):f}"


def hours_of(decade):
    days = [str(date.fromisoformat(decade) + timedelta(days)) for days in range(DECADES[decade])]
    return [(day, hour) for day in days for hour in range(1, CLOCK_CHANGES.get(day, 24) + 1)]


def random_report(random, fuel, size):
    return {
        "fuel": fuel,
        "quantity": random.choice(["0", *(decimal(random, 1, size * scale, 3) for scale in (300, 9000))]),
        "calorific_value": random.choice(["7000", decimal(random, 7000, 10_500, 3)]),
        "specific_consumption": decimal(random, *random.choice([(250, 600), (413, 427)]), 3),
        "price": decimal(random, 1, 30, 5),
    }


def random_unit(random, code, edition, decade):
    design, size = random.choice(DESIGNS), random.choice([1, 300, 300, 30_000])
    fuels = ["gas"] if design == "coal" or edition != "2023-01" else ["mazut", "gas"]
    top_price = random.choice([1, PRICE_CAPS[edition], 999_999 if edition == "2023-01" else 100])
    hours = hours_of(decade)
    chosen = set(random.sample(hours, random.choice([1, 2, 12])))
    chosen |= {hour for hour in hours if hour[0] in CLOCK_CHANGES and hour[1] in (3, 4, 23, 25)}
    is_idle, awards, metering = random.random() < 0.1, [], []
    for day, hour in sorted(chosen):
        fuel, when = random.choice(fuels), {"date": day, "hour": hour}
        for auction in random.choices("ABC", k=random.randint(1, 3)):
            step = {"price": decimal(random, 0, top_price, 2), "volume_mw": random.randint(1, size)}
            awards.append({"auction": auction, "fuel": fuel, **when, **step})
        metering.append({**when, "energy_mwh": decimal(random, -1, 0 if is_idle else 2 * size, 6)})
    random.shuffle(awards)
    return {
        "unit": code,
        "design_fuel": design,
        "plant_type": random.choice(PLANT_TYPES),
        "gas_m3_per_mwh": decimal(random, 250, 450, 3),
        "fuel_reports": [
            random_report(random, fuel, size) for fuel in fuels if any(a["fuel"] == fuel for a in awards)
        ],
        "awards": awards,
        "metering": metering,
    }


def random_statement(random, edition):
    decade = random.choice(list(DECADES))
    return {
        "edition": edition,
        "decade": decade,
        "dam_price": decimal(random, -500, 7000, 2),
        "gas_price_cap": decimal(random, 5, 25, 5),
        "vat_rate": random.choice(["0.20", "0.20", "0", "0.07", "0.125"]),
        "units": [random_unit(random, code, edition, decade) for code in "ZAM"[: random.randint(1, 3)]],
    }


@pytest.mark.parametrize(("edition", "count"), [("2023-01", 300), ("2022-05", 60), ("2022-04", 60)])
def test_the_command_agrees_with_the_plain_formulas_to_the_kopeck(edition, count, tmp_path, capsys):
    file = tmp_path / "statement.json"
    for seed in range(count):
        statement = random_statement(Random(f"{edition} {seed}"), edition)
        file.write_text(json.dumps(statement))
        status, printed = main(["settle", str(file)]), capsys.readouterr()
        assert (status, printed.err) == (0, ""), seed
        expected, result = plain_pay.settle(statement), json.loads(printed.out)
        assert {key: result[key] for key in expected} == expected, seed
