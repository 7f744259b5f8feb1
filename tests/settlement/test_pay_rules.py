from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import floor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from billing.rules.day_ahead import Trade, weighted_price
from billing.rules.words import sum_in_words
from core.rules.editions import EDITIONS
from core.rules.plant import DesignFuel, Fuel, PlantType
from core.rules.refusals import BadInput
from core.rules.trading_time import Decade
from settlement.rules import questions
from settlement.rules.block_split import split, split_station
from settlement.rules.calculation import calculate
from settlement.rules.documents import statement_json
from settlement.rules.reading import read_statement
from settlement.rules.statement import DayAward, FuelFigures, Statement, UnitInputs

DAY = date(2027, 1, 11)
MWH = 1_000_000
# The cost price is 396 · 7000 / 8400 · 12 + 498.96 − 3000 = 1458.96, and 330 m³ back one MWh.
AMPLE = FuelFigures(Decimal(10**8), Decimal(8400), Decimal(396), Decimal(12))


def unit(awards, metering, *, code="U1", figures=AMPLE, design=DesignFuel.GAS_MAZUT, plant=PlantType.BLOCK):
    reports = {award.fuel: figures for award in awards}
    return UnitInputs(
        code=code,
        design_fuel=design,
        plant_type=plant,
        fuel_reports=reports,
        awards=awards,
        metering=metering,
    )


def statement(*units, day=DAY, dam_price=3000_00, edition="2023-01"):
    return Statement(
        edition=EDITIONS[edition],
        decade=Decade.containing(day),
        dam_price=dam_price,
        gas_price_cap=Decimal("13.75"),
        vat_rate=Decimal("0.20"),
        units=list(units),
    )


def award(price, volume_mw, *, hour=1, day=DAY, fuel=Fuel.GAS):
    return DayAward("A", day, fuel, [(hour, price, volume_mw)])


@pytest.mark.parametrize(
    ("first_date", "hours"),
    [
        (date(2027, 2, 21), 8 * 24),
        (date(2028, 2, 21), 9 * 24),
        (date(2027, 4, 21), 10 * 24),
        (date(2027, 1, 21), 11 * 24),
        (date(2027, 3, 21), 11 * 24 - 1),
        (date(2026, 10, 21), 11 * 24 + 1),
    ],
)
def test_every_hour_of_a_short_long_or_clock_changing_decade_is_paid(first_date, hours):
    every = Decade(first_date).hours
    awards = [award(1000_00, 10, day=day, hour=hour) for day, hour in every]
    written = statement_json(statement(unit(awards, dict.fromkeys(every, 10 * MWH)), day=first_date))
    assert calculate(read_statement(written)).totals.net == hours * 10_000_00


def test_the_deductions_lead_from_the_awarded_value_to_the_payment():
    short = replace(AMPLE, quantity=Decimal(330 * 40))
    result = calculate(statement(unit([award(2000_00, 100)], {(DAY, 1): 80 * MWH}, figures=short)))
    # 20 MW undelivered at 2000; 80 MW cut by 541.04; half of 80 × 1458.96 not backed by fuel.
    assert result.deductions == (200_000_00, 40_000_00, 43_283_20, 58_358_40, 58_358_40)


def test_a_unit_that_burned_both_fuels_has_a_line_for_each_with_gas_first():
    awards = [award(1000_00, 10, fuel=Fuel.MAZUT), award(1000_00, 20, hour=2)]
    result = calculate(statement(unit(awards, {(DAY, 1): 50 * MWH, (DAY, 2): 50 * MWH})))
    assert [(line.fuel, line.amount) for line in result.lines] == [("gas", 20_000_00), ("mazut", 10_000_00)]


def test_a_unit_that_delivered_nothing_has_no_compliance_and_no_pay():
    [line] = calculate(statement(unit([award(1000_00, 10)], {(DAY, 1): -5}))).lines
    assert (line.compliance, line.amount) == (None, 0)


def test_the_providers_pay_is_totalled_by_hour_and_day():
    first = unit([award(100_00, 1), award(100_00, 2, hour=2)], {(DAY, 1): MWH, (DAY, 2): 2 * MWH})
    result = calculate(statement(first, unit([award(50_00, 1)], {(DAY, 1): MWH}, code="U2")))
    assert result.pay_by_hour == {(DAY, 1): 150_00, (DAY, 2): 200_00}
    assert result.pay_by_day == {DAY: 350_00}


@pytest.mark.parametrize(
    ("design", "plant", "fuel", "cap"),
    [
        ("coal", "non_block", "gas", 424),
        ("gas", "block", "gas", 415),
        ("mazut", "gas_turbine", "gas", 420),
        ("gas", "block", "mazut", 420),
        ("gas_mazut", "gas_piston", "mazut", 425),
    ],
)
def test_each_kind_of_unit_has_its_own_consumption_cap(design, plant, fuel, cap):
    figures = FuelFigures(Decimal(10**6), Decimal(7000), Decimal(500), Decimal(10))
    awards = [award(9000_00, 1, fuel=Fuel(fuel))]
    inputs = unit(awards, {(DAY, 1): MWH}, figures=figures, design=DesignFuel(design), plant=PlantType(plant))
    assert calculate(statement(inputs)).totals.net == cap * 10_00 + 498_96 - 3000_00


@settings(derandomize=True, max_examples=300, deadline=None)
@given(
    steps=st.lists(st.tuples(st.integers(0, 4000_00), st.integers(1, 300)), min_size=1, max_size=4),
    metered=st.integers(-MWH, 700 * MWH),
    volume=st.integers(0, 200_000),
    kcal=st.integers(7500, 9500),
    grams=st.integers(300, 480),
    dam_price=st.integers(1000_00, 6000_00),
)
def test_the_integer_loop_equals_the_formulas_in_fractions(steps, metered, volume, kcal, grams, dam_price):
    cost = Fraction(min(grams, 415) * 7000, kcal) * 12_34 + 498_96 - dam_price
    won = sum(mw for _, mw in steps)
    delivered = min(won, Fraction(max(metered, 0), MWH))
    pay = floor(
        delivered * max(Fraction(sum(mw * min(price, cost) for price, mw in steps), won), 0) + Fraction(1, 2)
    )
    compliance = Fraction(volume * kcal, 7000 * grams) / delivered if delivered else 0
    figures = FuelFigures(Decimal(volume), Decimal(kcal), Decimal(grams), Decimal("12.34"))
    inputs = unit([award(*step) for step in steps], {(DAY, 1): metered}, figures=figures)
    result = calculate(statement(inputs, dam_price=dam_price))
    assert result.totals.net == floor(pay * min(compliance, 1) + Fraction(1, 2))
    assert min(result.deductions) >= 0


@settings(derandomize=True)
@given(st.integers(-(10**9), 10**10), st.lists(st.integers(0, 10**9), min_size=1, max_size=8).filter(any))
def test_a_block_split_keeps_the_total_and_is_within_a_watt_hour_of_proportion(total, weights):
    shares = split(total, weights)
    assert sum(shares) == total
    assert all(abs(s - Fraction(total * w, sum(weights))) < 1 for s, w in zip(shares, weights, strict=True))


def test_a_station_is_split_by_its_blocks_generation():
    generation = {"B2": {(DAY, 1): 200, (DAY, 2): 0}, "B1": {(DAY, 1): 100, (DAY, 2): 0}}
    assert split_station("S", {(DAY, 1): 100 * MWH, (DAY, 2): -3}, generation) == {
        "B1": {(DAY, 1): 33_333_333, (DAY, 2): -1},
        "B2": {(DAY, 1): 66_666_667, (DAY, 2): -2},
    }


def test_a_split_names_each_hour_that_it_cannot_share():
    output = {(DAY, hour): MWH for hour in (1, 2, 3)}
    with pytest.raises(BadInput) as caught:
        split_station("S", output, {"B1": {(DAY, 2): 0, (DAY, 3): -1}})
    assert [(fault.code, fault.unit, fault.hour) for fault in caught.value.faults] == [
        ("missing_generation", "B1", 1),
        ("no_generation", "S", 2),
        ("negative_generation", "B1", 3),
    ]


def test_the_day_ahead_price_is_weighted_by_volume_and_rounded_half_up():
    trades = dict.fromkeys(Decade(DAY).hours, Trade(9999_00, 0))
    trades |= {(DAY, 1): Trade(1000_00, 3 * MWH), (DAY, 2): Trade(2000_02, MWH)}
    assert weighted_price(Decade(DAY), trades) == 1250_01


def test_the_day_ahead_price_needs_every_hour():
    with pytest.raises(BadInput) as caught:
        weighted_price(Decade(DAY), dict.fromkeys(Decade(DAY).hours[1:], Trade(1, 1)))
    assert [(fault.date, fault.hour) for fault in caught.value.faults] == [(DAY, 1)]


@pytest.mark.parametrize(
    ("changes", "hint"),
    [
        ({"quantity": Decimal(33)}, "thousands of m³"),
        ({"calorific_value": Decimal("35.17")}, "MJ"),
        ({"calorific_value": Decimal(35170)}, "kJ"),
        ({"specific_consumption": Decimal("0.396")}, "kg per kWh"),
        ({"price": Decimal(12000)}, "per 1000 m³"),
    ],
)
def test_a_fuel_figure_in_the_wrong_unit_is_questioned(changes, hint):
    usual = replace(AMPLE, quantity=Decimal(33_000))
    assert not list(questions.fuel_questions(Fuel.GAS, usual, energy=100 * MWH))
    [question] = questions.fuel_questions(Fuel.GAS, replace(usual, **changes), energy=100 * MWH)
    assert hint in question.message


@pytest.mark.parametrize(
    ("energy", "hint"),
    [(80_000 * MWH, "in kWh"), (300 * MWH, "this unit's"), (80_000, "thousands of MWh"), (-80 * MWH, "sign")],
)
def test_metering_in_the_wrong_unit_is_questioned(energy, hint):
    assert not list(questions.metering_questions("U1", {(DAY, 1): 104 * MWH, (DAY, 2): -MWH}, pmax_mw=100))
    [question] = questions.metering_questions("U1", {(DAY, 1): 0, (DAY, 2): energy}, pmax_mw=100)
    assert (hint in question.message, question.hour) == (True, 2)


@pytest.mark.parametrize(
    ("kopecks", "words"),
    [
        (0, "Нуль гривень 00 копійок"),
        (1001_11, "Одна тисяча одна гривня 11 копійок"),
        (2_002_022_21, "Два мільйони дві тисячі двадцять дві гривні 21 копійка"),
        (-50_02, "Мінус п’ятдесят гривень 02 копійки"),
        (-5, "Мінус нуль гривень 05 копійок"),
    ],
)
def test_a_sum_is_spelled_in_ukrainian(kopecks, words):
    assert sum_in_words(kopecks) == words
