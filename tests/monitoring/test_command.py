import gzip
import os
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

from tests.monitoring.making import HEADER, kyiv_times, lines, text, workbook
from tests.support.data import CASES, realdata

PROVIDED = "2027-01-15,10,3600,0,provided"


@pytest.mark.parametrize(
    "folder", [lambda: CASES / "monitoring", lambda: realdata("frequency")], ids=["case", "real"]
)
def test_the_worked_case_and_real_frequency_match_through_a_pipe_and_without_django(folder, tmp_path):
    script = (
        "import sys; from config.cli import main; sys.exit(main(sys.argv[1:]) or 'django' in sys.modules)"
    )
    command = [sys.executable, "-c", script, "monitor", "/dev/stdin", "--nominal-mw", "200", "--droop", "5"]
    content = (folder() / "telemetry.csv.gz").read_bytes()
    done = subprocess.run(command, input=content, cwd=tmp_path, capture_output=True, check=True)
    assert done.stdout.decode().splitlines() == (folder() / "expected.csv").read_text().splitlines()
    assert not os.listdir(tmp_path)


def test_good_telemetry_raises_no_warning(monitor):
    assert monitor(text(lines())) == (0, [PROVIDED], "")


def test_every_hour_from_the_first_to_the_last_is_judged(monitor):
    rows = monitor(text([*lines(1, "2027-03-27T23:59:59+02:00"), *lines(1, "2027-03-29T00:00:00+03:00")]))[1]
    assert rows == [
        "2027-03-27,24,1,3599,no_data",
        *(f"2027-03-28,{hour},0,3600,no_data" for hour in range(1, 24)),
        "2027-03-29,1,1,3599,no_data",
    ]


def changed(column, change, count=3600):
    rows = [line.split(",") for line in lines(count)]
    for number, row in enumerate(rows):
        row[column] = str(change(float(row[column]), number))
    return text(map(",".join, rows))


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (changed(1, lambda hz, n: round(hz * 1000)), "hour 10: The frequency is in mHz"),
        (changed(1, lambda hz, n: round(hz - 50, 3), count=3), "is a deviation from 50 Hz"),
        (changed(1, lambda hz, n: n % 140 - 70), "is a deviation from 50 Hz"),
        (
            changed(2, lambda mw, n: mw * 1000),
            "“power_mw” is over 10 times the nominal 200 MW. Give it in MW",
        ),
        (changed(3, lambda mw, n: mw * 1000 if n > 3000 else 0), "“setpoint_mw” is over 10 times"),
    ],
    ids=range(5),
)
def test_a_wrong_unit_is_refused(monitor, content, named):
    status, rows, error = monitor(content)
    assert (status, rows) == (2, [])
    assert named in error


@pytest.mark.parametrize(
    ("content", "counts", "named"),
    [
        (text(sorted(lines() + lines(2))), "3600,0,provided", "row 3, column A: The time 2027-01-15 09:00 is doubled, and its first row counts. Cases in all: 2."),
        (changed(1, lambda hz, n: 50.059 if 60 <= n < 660 else hz), "3600,0,provided", "“frequency_hz” doesn't change for 10 minutes or more from 2027-01-15 09:01"),
        (changed(2, lambda mw, n: 146), "3600,0,provided", "“power_mw” doesn't change"),
        (changed(2, lambda mw, n: 3.4e38 if n == 5 else mw), "3599,0,provided", "power at 2027-01-15 09:00:05 is over one and a half"),
        (changed(1, lambda hz, n: -1), "0,3600,no_data", "counts as a failed reading. Cases in all: 3,600."),
        (changed(2, lambda mw, n: mw / 1000), "0,0,not_provided", "within a hundredth of the nominal 200 MW"),
        (changed(2, lambda mw, n: mw if n < 2339 else 0), "2339,0,provided", "only just passed, with 2,339 s"),
        (text(lines(720, step=5)), "720,2880,no_data", "Samples come every 5 s"),
    ],
    ids=range(8),
)  # fmt: skip
def test_a_doubt_gives_one_warning_and_the_verdict_stands(monitor, content, counts, named):
    status, rows, error = monitor(content)
    assert (status, rows, len(error.splitlines())) == (0, [f"2027-01-15,10,{counts}"], 1)
    assert named in error


def test_a_stopped_generators_frequency_is_a_failed_reading_and_no_wrong_unit(monitor):
    status, rows, _ = monitor(changed(1, lambda hz, n: hz if n < 3600 else n % 30 / 100, count=7200))
    assert (status, rows) == (0, [PROVIDED, "2027-01-15,11,0,3600,no_data"])


def test_a_repeated_hour_that_comes_once_is_not_placed_silently(monitor):
    _, rows, error = monitor(
        text(line.replace("+03:00", "") for line in lines(start="2026-10-25T03:00+03:00"))
    )
    assert rows == ["2026-10-25,4,3600,0,provided"]
    assert "was read as the first of the two" in error


def test_a_declared_step_holds_each_value(monitor):
    assert monitor(text(lines(720, step=5)), "--step", 5) == (0, [PROVIDED], "")
    assert monitor(text(lines(720, step=5)), "--step", 3)[1] == ["2027-01-15,10,2160,1440,provided"]


def test_a_file_for_another_day_is_refused_but_may_run_a_minute_over(monitor):
    status, _, error = monitor(text(lines()), "--date", "16.01.2027")
    assert status == 2
    assert "row 2, column A: 2027-01-15 09:00 is outside the days that the file is for" in error
    assert monitor(text(lines(3660, "2027-01-14T23:59+02:00")), "--date", "2027-01-15")[1] == [
        "2027-01-15,1,3600,0,provided"
    ]
    assert monitor(text(lines(60, "2027-01-14T23:59+02:00")), "--date", "2027-01-15")[0] == 2
    assert monitor(text(lines()), "--date", "2027-01-11", "--last-date", "2027-01-20")[1] == [PROVIDED]


def test_the_dead_band_moves_the_band_and_too_little_reserve_overrides(monitor):
    assert monitor(text(lines()), "--dead-band", "0,06")[1] == ["2027-01-15,10,0,0,not_provided"]
    assert monitor(text(lines()), "--allotted-mw", "15.2")[1] == [PROVIDED]
    assert monitor(text(lines()), "--allotted-mw", "15.200001")[1] == ["2027-01-15,10,3600,0,not_provided"]


def test_a_unit_fails_if_one_of_its_blocks_does(monitor):
    def block(power):
        return [
            HEADER.split(","),
            *([at.replace(tzinfo=None), 50.06, power, 150] for at in kyiv_times(360, step=10)),
        ]

    content = workbook(First=block(146), Second=block(150))
    assert monitor(content, "--step", 10)[1] == [
        f"{PROVIDED},First,not_provided",
        "2027-01-15,10,0,0,not_provided,Second,not_provided",
    ]
    assert monitor(content, "--step", 10, "--sheet", "first")[1] == [PROVIDED]
    assert (
        monitor(workbook(A=block(146), B=block(146)), "--step", 10, "--allotted-mw", "30.4")[1][0]
        == f"{PROVIDED},A,provided"
    )
    assert "First, Second" in monitor(content, "--sheet", "Third")[2]


def test_the_operators_frequency_counts_and_one_that_differs_is_flagged(monitor, tmp_path):
    record = tmp_path / "record.gz"
    rows = [f"{at.isoformat()},49.9" for at in kyiv_times(1500, "2027-01-15T09:35+02:00")]
    record.write_bytes(gzip.compress(text(rows, "time,frequency_hz").encode()))
    _, rows, error = monitor(text(lines()), "--frequency", record)
    assert rows == ["2027-01-15,10,2130,0,not_provided"]
    assert "2027-01-15 09:35 is over 0.01 Hz from the operator's, which counts. Cases in all: 1,500." in error
    assert (
        "record lacks this day" in monitor(text(lines(start="2027-01-16T09:00Z")), "--frequency", record)[2]
    )
    record.write_text("time,frequency_hz\nnoon,50\n")
    assert f"{record}: The table can't be read" in monitor(text(lines()), "--frequency", record)[2]


@pytest.mark.parametrize(("droop", "delay"), [(5, 0), (8, 12), (4, 75), (-5, 3)])
def test_the_estimate_finds_the_droop_and_delay_that_a_unit_has(monitor, droop, delay):
    rng = np.random.default_rng(delay)
    deviation = np.convolve(rng.normal(0, 0.01, 3719), np.ones(20), "valid").round(3)
    beyond = deviation - deviation.clip(-0.01, 0.01)
    power = 150 - 400 / droop * np.roll(beyond, delay) + rng.normal(0, 0.3, 3700)
    times = kyiv_times(3700, "2027-01-15T08:58:20+02:00")
    rows = [
        f"{at.isoformat()},{50 + df:.3f},{mw:.3f},150"
        for at, df, mw in zip(times, deviation, power, strict=True)
    ]
    del rows[1000:1300]
    before, hour = (row.split(",")[5:] for row in monitor(text(rows), "--estimate")[1])
    assert before == ["", "", ""]
    assert (float(hour[0]), int(hour[1])) == (pytest.approx(droop, rel=0.02), delay)


def test_a_unit_that_ignores_the_frequency_has_no_estimate(monitor):
    assert monitor(text(lines()), "--estimate")[1] == [f"{PROVIDED},,,"]


def test_an_hour_is_drawn_with_its_seconds_outside_the_band(monitor, tmp_path):
    picture = tmp_path / "hour.svg"
    content = changed(2, lambda mw, n: "" if n < 600 else 160 if n >= 1800 else mw)
    assert monitor(content, "--draw", "2027-01-15", 10, picture)[0] == 0
    drawing = ElementTree.parse(picture).getroot()
    assert [drawing[0].text, drawing[1].text] == [
        "2027-01-15, hour 10 (09:00–10:00 Kyiv time): Not provided",
        "1,200 s in band, of the 2,160 s needed; 600 s missing.",
    ]
    [dots] = drawing.iterfind("{*}path[@stroke='#b3261e']")
    assert dots.get("d").count("M") == 1800
    assert "doesn't reach the hour" in monitor(content, "--draw", "2027-01-15", 11, picture)[2]
    assert "end its name with .svg" in monitor(content, "--draw", "2027-01-15", 10, tmp_path / "hour.png")[2]
    assert monitor(changed(1, lambda hz, n: "", count=1), "--draw", "2027-01-15", 10, picture)[0] == 0


@pytest.mark.parametrize(
    "option", [("--droop", "0.05"), ("--nominal-mw", "200000"), ("--dead-band", "10"), ("--step", "11")]
)
def test_a_setting_in_the_wrong_unit_is_refused(monitor, option):
    with pytest.raises(SystemExit, match="2"):
        monitor(text(lines(1)), *option)
