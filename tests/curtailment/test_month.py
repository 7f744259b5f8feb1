from datetime import UTC, datetime, timedelta

import pytest

from curtailment.rules.reading import read_statement
from curtailment.rules.writing import statement_json
from tests.support.statements import add, limited_to, pdf_with, worked_case

EXPECTED = worked_case("curtailment", "may.expected")


@pytest.fixture
def may():
    return worked_case("curtailment", "may")


def test_the_worked_case_matches_as_given_and_as_we_write_it(settle, may):
    written = statement_json(read_statement(may))
    assert written["format"] == "rezerv-curtailment-statement/1"
    for statement in (may, written):
        status, result, _ = settle(statement)
        assert (status, limited_to(EXPECTED, result)) == (0, EXPECTED)


def test_the_penalty_shows_its_arithmetic_and_that_it_is_reconstructed(settle, may):
    result = settle(may, "--breakdown")[1]
    assert [step["numbers"] for step in result["commands"][1]["formulas"][1:]] == [
        "16,000 · 120 / (2 · 60)",
        "max(8,000 · 60 / 60 − 2,000; 0)",
        "min(6,000 / 200; 120)",
        "(2,000 · 120 + 6,000 · 30 − 200 · 30² / 2) / 60",
        "1.05 · max(16,000 − 5,500; 0) / 1000 · 4,000.00",
    ]
    assert result["notes"][0].startswith("Reconstruction: The penalty")


def test_a_waiver_and_a_days_own_tariff_count_and_are_written(settle, may):
    may["units"][0]["commands"][0]["tariff"] = "4000.01"
    may["units"][3]["commands"][0]["waiver"] = "Whole periods overstate a short command"
    result = settle(statement_json(read_statement(may)))[1]
    assert result["commands"][0]["compensation"] == "42000.11"  # 42,000.105
    assert (result["commands"][3]["waived_penalty"], result["penalty"]) == ("1680.00", "44520.00")


def test_a_pdf_is_checked_against_its_own_totals(settle, may):
    act = {key: EXPECTED[key] for key in ("net", "vat", "gross", "penalty")}
    assert settle(pdf_with(may | {"act": act}))[0] == 0
    assert settle(pdf_with(may | {"act": act | {"penalty": "0.00"}}))[0] == 1


def ignored(month, start, end):
    """A unit that makes 6,000 kW all the time, under a limit of 0 that it could have reached in 10 minutes."""
    first = datetime.fromisoformat(start).astimezone(UTC).replace(minute=0) - timedelta(hours=1)
    metering = [
        {"starts_at": (first + timedelta(minutes=15 * n)).isoformat(), "energy_kwh": "1500"}
        for n in range(40)
    ]
    command = {
        "starts_at": start,
        "ends_at": end,
        "limit_kw": "0",
        "force_majeure": False,
        "undelivered_mwh": "0",
    }
    unit = {"unit": "WIND", "tariff": "1000", "ramp_kw_per_min": "600", "period_minutes": 15}
    return {
        "kind": "curtailment",
        "month": month,
        "vat_rate": "0.20",
        "units": [unit | {"metering": metering, "commands": [command]}],
    }


@pytest.mark.parametrize(
    ("month", "start", "end", "minutes"),
    [
        ("2027-05", "2027-05-09T23:20+03:00", "2027-05-10T00:40+03:00", 80),
        ("2027-05", "2027-05-31T23:00+03:00", "2027-06-01T02:00+03:00", 180),
        ("2027-05", "2027-04-30T21:00Z", "2027-04-30T22:00Z", 60),
        ("2027-03", "2027-03-28T02:00+02:00", "2027-03-28T05:00+03:00", 120),
        ("2026-10", "2026-10-25T02:00+03:00", "2026-10-25T05:00+02:00", 240),
        ("2026-10", "2026-10-25T03:40+03:00", "2026-10-25T03:10+02:00", 30),
    ],
    ids=["midnight", "month's end", "month's start", "spring", "autumn", "inside the repeated hour"],
)
def test_a_command_lasts_its_real_minutes(settle, month, start, end, minutes):
    written = statement_json(read_statement(ignored(month, start, end)))
    [command] = settle(written)[1]["commands"]
    assert (command["actual_kwh"], command["allowed_kwh"]) == (f"{100 * minutes}.000", "500.000")
    assert command["penalty"] == f"{105 * minutes - 525}.00"


def test_a_command_belongs_to_the_kyiv_month_in_which_it_starts(settle):
    assert (
        "belongs to the month"
        in settle(ignored("2027-06", "2027-05-31T23:59+03:00", "2027-06-01T02:00+03:00"))[2]
    )
    assert "belongs to the month" in settle(ignored("2027-05", "2027-05-31T21:00Z", "2027-05-31T23:00Z"))[2]


def test_a_gap_in_the_repeated_hour_is_named_with_its_offset(settle):
    statement = ignored("2026-10", "2026-10-25T03:00+03:00", "2026-10-25T04:00+02:00")
    del statement["units"][0]["metering"][9]
    assert (
        "WIND, 2026-10-25, hour 5: The command from 2026-10-25 03:00+03:00 lacks metering from 2026-10-25 03:15+02:00"
        in settle(statement)[2]
    )


def test_a_claim_may_reach_installed_power_and_a_command_may_start_as_another_ends(settle, may):
    unit = may["units"][0] | {"installed_kw": "8000"}
    add(
        unit["commands"],
        starts_at="2027-05-09T13:00+03:00",
        ends_at="2027-05-09T14:00+03:00",
        limit_kw="8000",
        undelivered_mwh="0",
    )
    add(unit["metering"], starts_at="2027-05-09T13:00+03:00")
    assert settle(may | {"units": [unit]})[1]["net"] == "42000.00"


def command(unit):
    return unit["commands"][0]


FAULTS = {
    "OBEYED, 2027-05-09, hour 13: The command from 2027-05-09 12:59 overlaps the one from 2027-05-09 11:00":
        lambda u: add(u["commands"], starts_at="2027-05-09T12:59+03:00"),
    "has a limit of 2,000 kW, above the installed 1,999.5 kW": lambda u: u.update(installed_kw="1999.5"),
    "10.500000 MWh is claimed for the command from 2027-05-09 11:00, but the unit could have made only 10.499998":
        lambda u: u.update(installed_kw="7999.999"),
    "hour 11: The command from 2027-05-09 11:00 needs the metering of the period before": lambda u: u["metering"].pop(0),
    "lacks metering from 2027-05-09 12:00. Periods missing: 1": lambda u: u["metering"].pop(),
    "metering[3].starts_at: This period is given twice": lambda u: add(u["metering"], starts_at="2027-05-09T07:00Z"),
    "No metering period of 60 minutes starts at 2027-05-09 10:30": lambda u: add(u["metering"], starts_at="2027-05-09T07:30Z"),
    "must divide an hour": lambda u: u.update(period_minutes=0),
    "must end after it starts": lambda u: command(u).update(ends_at=command(u)["starts_at"]),
    "within 62 days": lambda u: command(u).update(ends_at="2072-05-09T13:00+03:00"),
    "on whole minutes": lambda u: command(u).update(ends_at="2027-05-09T12:00:30+03:00"),
    "give a time with its offset": lambda u: command(u).update(ends_at="2027-05-09T13:00"),
    "force_majeure: give true or false": lambda u: command(u).update(force_majeure="no"),
    "ramp_kw_per_min: give a number above 0": lambda u: u.update(ramp_kw_per_min="0"),
    "listed twice": lambda u: u.update(unit="IGNORED"),
}  # fmt: skip


@pytest.mark.parametrize("named", FAULTS)
def test_a_faulty_statement_is_refused_with_its_unit_and_time(settle, may, named):
    FAULTS[named](may["units"][0])
    status, result, error = settle(may)
    assert (status, result) == (2, None)
    assert named in error
