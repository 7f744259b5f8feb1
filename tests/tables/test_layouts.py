"""The kinds that the files in tests/cases/files stand for, in their other forms."""

from datetime import date, time

import pytest

from auctions.rules.steps import HourNeed, Step
from auctions.rules.tables import offer_layout, read_need, read_offer_steps, read_offers
from core.tables import DATE, ENERGY_MWH, HOUR, Choices, Counting, Layout, Source, read_table, unit_column
from core.tables.reader import sketch
from tests.tables.files import delimited, faults, refusal, xlsx

DAY, NEXT = date(2027, 1, 15), date(2027, 1, 16)
HEAD, ROWS = "Дата;Година;Ціна;Обсяг\n", "15.01.2027;1;100;5\n15.01.2027;2;200;6\n"
STEPS = [Step(DAY, 1, 10000, 5), Step(DAY, 2, 20000, 6)]
METERING = Layout(
    (unit_column(["A1", "B1"], names={"B1": "Блок №2"}).optional(), DATE, HOUR, ENERGY_MWH),
    period=(date(2027, 1, 11), date(2027, 1, 20)),
)


def offers(source, **options):
    return read_offer_steps(source, unit_codes=["A1", "B1"], default_unit="A1", **options)


def hours(labels, *, head="Година", day="15.01.2027"):
    rows = (
        label if ";" in str(label)[:11] and "2027" in str(label) else f"{day};{label}" for label in labels
    )
    return f"Дата;{head};Обсяг\n" + "".join(f"{row};1\n" for row in rows)


@pytest.mark.parametrize(
    "source",
    [
        "Ціни не включають ПДВ\n" + HEAD + ROWS,
        "Ціни без урахування ПДВ\n" + HEAD + ROWS,
        "Підсумок з ПДВ див. нижче\nДата;Година;Ціна без ПДВ;Обсяг\n" + ROWS,
        "Час: UTC+2\n" + HEAD + ROWS,
        "Kyiv time (UTC+2/+3)\n" + HEAD + ROWS,
        "Unit: MW\n" + HEAD + ROWS,
        HEAD + ROWS + "Склав: Прізвище, 20.10.2026 10:15\n",
        HEAD + ROWS + "\n20.10.2026;;Директор\nB1 у ремонті",
        HEAD + ROWS + "\nтел.;;;044 000 00 00",
        "Дата;Година;Пропозиція;\n;;Ціна;Обсяг\n" + ROWS,
        ";;Крок 1;\nДата;Година;Ціна;Обсяг\n" + ROWS,
        "Дата;Година;Step 1 price;Step 1 volume\n" + ROWS,
        "Дата;Година;Ціна (пара 1);Обсяг (пара 1);Ціна мазуту, грн/кг\n" + ROWS,
        "Дата;Початок;Кінець;Ціна;Обсяг\n15.01.2027;00:00;00:59;100;5\n15.01.2027;01:00;01:59;200;6",
        HEAD + "15.01.2027;1;100,00;5,000\n;2;200,00;6,000",
    ],
)
def test_what_surrounds_an_offer_harmlessly_changes_nothing(source):
    assert offers(source) == {"A1": STEPS}


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("Час: UTC+3\n" + HEAD + ROWS, ["A1 wrong_unit"]),
        (HEAD + ROWS + "\n* VAT included", ["A5 wrong_unit"]),
        ("Дата;Година;Пропозиція, EUR;\n;;Ціна;Обсяг\n" + ROWS, ["C1 wrong_unit"]),
        ("Одиниця: C1\n" + HEAD + ROWS, ["A1 unknown_code"]),
        ("Пропозиції A1 та B1\n" + HEAD + ROWS, ["unit_unclear"]),
        ("Дата;Година;Ціна;Обсяг;Примітка\n15.01.2027;1;100;5\n15.01.2027;2;200;6;B1", ["E3 unit_unclear"]),
        (HEAD + ROWS + "\nB1\n" + HEAD + ROWS, ["A5 not_a_date", "B5 empty_cell"]),
        (HEAD + ROWS + "\n15.01.2027;3 год 30;25OO;7", ["B5 not_an_hour", "C5 not_a_number"]),
        (HEAD + ROWS + "\n15.01.2027,3,300,7", ["A5 not_a_date", "B5 empty_cell"]),
        (HEAD + ROWS + ";3;300;7", ["A4 empty_cell"]),
        (HEAD + "15.01.2027;24;100;5\n;1;200;6", ["A3 empty_cell"]),
        ("Дата;Година;;Ціна;Обсяг\n15.01.2027;08:00;20:00;100;5", ["B2 not_an_hour"]),
        (HEAD + "15.01.2027;1;100,00;1,000\n15.01.2027;2;200,00;6", ["D2 ambiguous_number"]),
        (HEAD + "15.01.2027;00:00-00:15;100;5", ["B2 not_an_hour"]),
    ],
)
def test_what_might_change_an_offers_meaning_is_refused(source, expected):
    assert faults(offers, source) == expected


@pytest.mark.parametrize(
    "source",
    [
        "Пропозиція B1 на січень\n" + HEAD + ROWS,
        "Одиниця:;Друга черга\n" + HEAD + ROWS,
        HEAD + ROWS + "\nUnit: B1",
        "Об'єкт;" + HEAD + "".join(f"в1;{row}\n" for row in ROWS.split()),
        "Одиниця;" + HEAD + "".join(f"друга черга;{row}\n" for row in ROWS.split()),
    ],
)
def test_a_unit_is_known_by_its_title_its_column_or_its_name(source):
    layout = offer_layout(["A1", "B1"], names={"B1": "Друга черга"}, needs_unit=False)
    assert read_offers(source, layout, default_unit="A1").steps == {"B1": STEPS}


def test_a_companys_name_in_a_title_is_not_taken_for_its_unit():
    layout = offer_layout(["A1", "B1"], names={"B1": "ТЕЦ Світло"}, needs_unit=False)
    assert read_offers("ТОВ «ТЕЦ Світло»\n" + HEAD + ROWS, layout, default_unit="A1").steps == {"A1": STEPS}


def test_sheets_are_joined_only_if_each_is_another_units_and_faults_name_their_own():
    rows = [("date", "hour", "price", "volume"), (DAY, 1, 100, 5)]
    assert {fault.code for fault in refusal(offers, xlsx(rows, B1=rows)).faults} == {"several_sheets"}
    [fault] = refusal(offers, xlsx([["Read me"]], A1=rows, B1=[rows[0], (DAY, 1, 100)])).faults
    assert fault.place == "sheet “B1”, row 2, column D"


def test_prices_and_volumes_may_be_grouped_over_their_steps():
    source = "Дата;Година;Ціна;;Обсяг;\n;;1;2;1;2\n15.01.2027;1;100;200;5;6"
    assert offers(source) == {"A1": [Step(DAY, 1, 10000, 5), Step(DAY, 1, 20000, 6)]}


def test_time_cells_may_give_from_and_to():
    rows = [("date", "from", "to", "volume"), (DAY, time(8), time(9), 5), (DAY, time(23), time(0), 6)]
    assert read_need(xlsx(rows)) == [HourNeed(DAY, 9, 5), HourNeed(DAY, 24, 6)]


@pytest.mark.parametrize(
    ("labels", "counting", "expected"),
    [
        ([0, 1], Counting.FROM_ZERO, [(DAY, 1), (DAY, 2)]),
        (["08:00"], Counting.STARTS, [(DAY, 9)]),
        (["08:00"], Counting.FROM_ZERO, [(DAY, 8)]),
        ([8], Counting.STARTS, [(DAY, 8)]),
        (["23:00", "16.01.2027;00:00"], Counting.ENDS, [(DAY, 23), (DAY, 24)]),
        (["23:00", "16.01.2027;00:00"], Counting.STARTS, [(DAY, 24), (NEXT, 1)]),
    ],
)
def test_a_person_can_say_how_hours_are_counted(labels, counting, expected):
    assert (
        list(read_table(hours(labels), Layout((DATE, HOUR)), choices=Choices(counting=counting))) == expected
    )


def test_an_evening_that_ends_at_the_next_midnight_is_not_guessed():
    assert faults(read_need, hours(["22:00", "23:00", "16.01.2027;00:00"])) == ["B4 ambiguous_hour"]


def test_one_units_hours_from_0_dont_move_anothers():
    rows = [
        ("unit", "date", "hour", "price", "volume"),
        *(("A1", DAY, h, 1, 1) for h in range(24)),
        ("B1", DAY, 5, 1, 1),
    ]
    assert faults(offers, delimited(rows)) == ["C2 no_such_hour"]


def test_a_spare_0_on_the_short_day_is_dropped_unless_the_gap_is_at_the_change():
    def matrix(volumes):
        return delimited([("Дата", *range(1, 25)), ("28.03.2027", *volumes)])

    assert len(read_need(matrix([5] * 23 + [0]))) == 23
    assert faults(read_need, matrix([5, 5, 5, 0, *[5] * 19, 0])) == ["Y2 no_such_hour"]


@pytest.mark.parametrize(
    "source",
    [
        "Число;Година;Відпуск\n15;1;7\n15;2;8",
        "Відпуск за січень 2027 р.\nЧисло;Година;Відпуск\n15.01;1;7\n;2;8",
        "Число;1;2\n15;7;8",
        "Число \\ Година;" + ";".join(map(str, range(1, 25))) + "\n15;7;8",
        "Година;15;16\n1;7;\n2;8;",
    ],
)
def test_day_numbers_are_days_of_the_tables_period(source):
    assert [row[1:] for row in read_table(source, METERING)] == [(DAY, 1, 7 * 10**6), (DAY, 2, 8 * 10**6)]


@pytest.mark.parametrize(
    "title", ["Відпуск за грудень", "за січень 2026", "12.2026", "з 11.12.2026 по 20.12.2026"]
)
def test_day_numbers_under_another_months_title_are_refused(title):
    assert faults(read_table, f"{title}\nЧисло;Година;Відпуск\n15;1;7", METERING) == ["A1 wrong_period"]


def test_units_may_stand_side_by_side():
    table = read_table("Дата;Година;A1;Блок 2;Разом\n15.01.2027;1;7;8;15", METERING)
    assert list(table) == [("A1", DAY, 1, 7 * 10**6), ("B1", DAY, 1, 8 * 10**6)]


@pytest.mark.parametrize("last", ["", "15.01.2027;00:00-00:30;1", "15.01.2027;00:30-00:45;1"])
def test_an_hour_with_a_part_missing_or_twice_is_refused(last):
    source = f"Дата;Час;Відпуск\n15.01.2027;00:00-00:30;1\n{last}"
    assert {fault.split()[1] for fault in faults(read_table, source, METERING)} == {"incomplete_hour"}


def test_a_part_that_cannot_be_read_is_named_at_its_own_cell():
    source = "Дата;Час;Відпуск\n15.01.2027;00:00-00:30;1\n15.01.2027;00:30-01:00;x"
    assert faults(read_table, source, METERING) == ["C3 not_a_number"]


def test_a_matrix_whose_title_names_its_own_figure_first_is_not_questioned():
    assert read_table("Відпуск без власних потреб\nДата;1\n15.01.2027;7", METERING).questions == []


def test_power_is_questioned_only_where_its_parts_would_be_summed():
    hourly, halves = (
        read_table(f"Потужність, МВт\nДата;{labels}\n15.01.2027;7;7", METERING)
        for labels in ("1;2", "00:00-00:30;00:30-01:00")
    )
    assert (hourly.questions, [question.code for question in halves.questions]) == ([], ["other_meaning"])


def test_a_person_can_name_columns_but_not_change_their_unit():
    def read(text, **said):
        layout, source = offer_layout(["A1"], needs_unit=False), Source(text)
        choices = Choices(first_row=sketch(source, layout).fingerprints[0], **said)
        return read_offers(source, layout, default_unit="A1", choices=choices).steps["A1"]

    columns = dict(enumerate(["date", "hour", "price", "volume_mw"]))
    assert (
        read("D;H;P;Q\n" + ROWS, columns=columns) == read(ROWS, columns=columns, has_headers=False) == STEPS
    )
    assert read("Дата;Година;Обсяг;Ціна\n" + ROWS, columns={2: "price", 3: "volume_mw"}) == STEPS
    assert faults(read, "D;H;Bid, EUR;Q\n" + ROWS, columns=columns) == ["C1 wrong_unit"]
    assert faults(read, "D;H (CET);P;Q\n" + ROWS, columns=columns) == ["B1 wrong_unit"]


@pytest.mark.parametrize(
    ("row", "code"),
    [("15.01.2027;{hour};100 EUR;5", "not_a_number"), ("01/02/2027;{hour};100;5", "ambiguous_date"),
     ("15.01.2027;{hour};100;", "empty_cell"), ("15.01.2027;{hour};100;5;5", "extra_cell"),
     ("15.01.2027;{hour};100;{hour},5", "not_whole")],
)  # fmt: skip
def test_one_cause_gives_one_message(row, code):
    rows = "".join(row.format(hour=number % 24 + 1) + "\n" for number in range(240))
    [fault] = refusal(offers, HEAD + rows).faults
    assert (fault.code, fault.row) == (code, 2)
    assert "other places: 239, the last at row 241" in fault.message
