from datetime import date, time, timedelta

import pytest

from auctions.rules.tables import read_need, read_offer_steps
from core.tables import DATE, HOUR, PRICE, Layout, read_table
from tests.tables.files import faults, ods, xls, xlsx

USUAL, LONG, SHORT = "2027-01-15", "2026-10-25", "2027-03-28"


def table(day, labels):
    """Each row's volume is its place in the file."""
    return "Дата;Година;Обсяг\n" + "".join(
        f"{day};{label};{place}\n" for place, label in enumerate(labels, 1)
    )


def clocks(*hours):
    return [f"{hour:02d}:00" for hour in hours]


def spans(*starts):
    return [f"{start:02d}:00-{start + 1:02d}:00" for start in starts]


@pytest.mark.parametrize(
    ("day", "labels"),
    [
        (USUAL, range(1, 25)),
        (USUAL, clocks(*range(1, 25))),
        (USUAL, clocks(*range(24))),
        (USUAL, [*spans(*range(23)), "23:00 – 00:00"]),
        (USUAL, [f"{start}-{start + 1}" for start in range(24)]),
        (LONG, range(1, 26)),
        (LONG, clocks(*range(1, 26))),
        (LONG, clocks(1, 2, 3, 3, *range(4, 25))),
        (LONG, clocks(1, 2, 3, 4, *range(4, 25))),
        (LONG, clocks(0, 1, 2, 3, *range(3, 24))),
        (LONG, spans(0, 1, 2, 3, *range(3, 24))),
        (LONG, spans(*range(25))),
        (LONG, [*spans(0, 1, 2), "03:00-03:00", *spans(*range(3, 24))]),
        (SHORT, range(1, 24)),
        (SHORT, clocks(*range(1, 24))),
        (SHORT, clocks(1, 2, 3, *range(5, 25))),
        (SHORT, clocks(1, 2, *range(4, 25))),
        (SHORT, clocks(0, 1, 2, *range(4, 24))),
        (SHORT, spans(0, 1, 2, *range(4, 24))),
        (SHORT, [*spans(0, 1), "02:00-04:00", *spans(*range(4, 24))]),
    ],
)
def test_a_whole_day_gets_its_hours_in_order(day, labels):
    need = read_need(table(day, labels))
    assert [(row.hour, row.volume_mw) for row in need] == [(hour, hour) for hour in range(1, len(labels) + 1)]


@pytest.mark.parametrize(("day", "hour"), [(USUAL, 11), (LONG, 12), (SHORT, 10)])
def test_a_span_means_what_the_wall_clock_shows(day, hour):
    assert read_need(table(day, ["10:00-11:00"]))[0].hour == hour


def test_a_lone_clock_time_ends_its_hour_and_the_preview_says_so():
    notes = []
    assert [row.hour for row in read_need(table(USUAL, clocks(8, 9)), warn=notes.append)] == [8, 9]
    assert [note.code for note in notes] == ["hours_by_end"]


@pytest.mark.parametrize(
    ("day", "labels", "code"),
    [
        (USUAL, [0], "no_such_hour"),
        (USUAL, [25], "no_such_hour"),
        (SHORT, [24], "no_such_hour"),
        (USUAL, ["01:30"], "not_an_hour"),
        (USUAL, ["08:00-20:00"], "not_an_hour"),
        (USUAL, ["02:00-04:00"], "no_such_hour"),
        (USUAL, ["03:00-03:00"], "no_such_hour"),
        (USUAL, ["1,5"], "not_an_hour"),
        (USUAL, clocks(0, 24), "ambiguous_hour"),
        (USUAL, clocks(*range(1, 24), 0), "ambiguous_hour"),
        (LONG, spans(3), "ambiguous_hour"),
        (LONG, clocks(10), "ambiguous_hour"),
        (LONG, clocks(*range(1, 25)), "ambiguous_hour"),
        (LONG, spans(*range(23, 2, -1), 3, 2, 1, 0), "ambiguous_hour"),
        (SHORT, clocks(10), "ambiguous_hour"),
        (SHORT, clocks(*range(1, 25)), "ambiguous_hour"),
        (SHORT, spans(3), "ambiguous_hour"),
    ],
)
def test_an_hour_that_is_missing_or_unsure_is_refused(day, labels, code):
    assert {fault.split()[1] for fault in faults(read_need, table(day, labels))} == {code}


def test_two_steps_in_the_repeated_hour_are_not_taken_for_two_hours():
    source = f"date;hour;price;volume\n{LONG};03:00-04:00;100;5\n{LONG};03:00-04:00;200;5"
    found = faults(read_offer_steps, source, unit_codes=["U"], default_unit="U")
    assert found == ["B2 ambiguous_hour", "B3 ambiguous_hour"]


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_time_cells_run_to_24_and_25(save):
    rows = [(date(2026, 10, 25), timedelta(hours=hour), hour) for hour in range(1, 26)]
    need = read_need(save([("date", "hour", "volume"), *rows]))
    assert [(row.hour, row.volume_mw) for row in need] == [(hour, hour) for hour in range(1, 26)]


def test_time_cells_from_midnight_name_the_start():
    rows = [("date", "hour", "volume"), (USUAL, time(0), 5), (USUAL, time(7), 6)]
    assert [row.hour for row in read_need(xlsx(rows))] == [1, 8]


def test_the_market_operators_daily_file_takes_its_date_from_the_caller():
    header = ["Година", "Ціна, грн/МВт.год", "Обсяг продажу, МВт.год", "Обсяг купівлі, МВт.год"]
    rows = [[label, "5 600,00", "3 316,9", "3 316,9"] for label in clocks(*range(1, 24))]
    day = date(2027, 3, 28)
    read = read_table(xls([header, *rows]), Layout((DATE, HOUR, PRICE)), day=day)
    assert list(read) == [(day, hour, 560000) for hour in range(1, 24)]
