from datetime import date

import pytest

from auctions.rules.steps import HourNeed, Step
from auctions.rules.tables import read_need, read_offer_steps
from core.tables import DATE, ENERGY_MWH, HOUR, VOLUME_MW, Column, Layout, parse_text, read_table
from tests.tables.files import COVERED, Spanning, faults, ods, refusal, xlsx

DAY, NEXT = date(2027, 1, 15), date(2027, 1, 16)
NEED = [HourNeed(DAY, 1, 50), HourNeed(DAY, 2, 60)]
HEADER, ROWS = "Дата;Година;Обсяг\n", "15.01.2027;1;50\n15.01.2027;2;60\n"
OFFER = "Одиниця;Дата;Година;Ціна;Обсяг\n"


def offers(source, **options):
    return read_offer_steps(source, unit_codes=["A1", "B1"], **options)


@pytest.mark.parametrize(
    "source",
    [
        "ДАТА ; година ;Обсяг (МВт)\n" + ROWS,
        "Дата / Date;Розрахунковий період;Потреба, МВт\n" + ROWS,
        "Дaтa;Гoдинa;Oбcяг, MBт\n" + ROWS,
        'Date;Hour;"Volume,\nMW"\n' + ROWS,
        "Гранична ціна 5000 грн\nДата;Година (1-24);Обсяг ДП РЗ\n" + ROWS,
        HEADER + ROWS + "Total;3;110",
        "№;Дата;Година;Обсяг\n1;15.01.2027;1;50\n2;15.01.2027;2;60\n3;;;\nРазом;;3;110",
        "sep=;\n" + HEADER + ROWS,
        "Потреба на січень, ОЕС України\nДата:;14.01.2027\n\n" + HEADER + ROWS,
        HEADER + ";;МВт\n1;2;3\n" + ROWS,
        HEADER + "15.01.2027;1;50\n  ;;\n" + HEADER + "15.01.2027;2;60\n",
        HEADER + ROWS + "15.01.2027;Разом за добу;110\nВсього:;;110\n\nДиректор;;(підпис)\n",
        "№;Обсяг;Примітка;Час;Година;Дата\n1;60;пік;01:00-02:00;2;15.01.2027\n2;50;;00:00-01:00;1;15.01.2027",
        "Дата\\Година;1;2;3;Разом\n15.01.2027;50;60;-;110\nРазом;50;60;;110",
        "Обсяг, МВт;00:00-01:00;01:00-02:00\n15.01.2027;50;60",
        "\t1\t2\n15.01.2027\t50\t60",
        "Година;15.01.2027;16.01.2027\n1;50;\n2;60;\nСума;110;0",
        "Година / Дата;15.01.2027\n01:00;50\n02:00;60",
    ],
)
def test_each_shape_gives_what_the_clean_file_gives(source):
    assert read_need(source) == NEED


def test_all_that_was_passed_over_is_noted():
    notes = []
    rows = [("date", "hour", "volume", "remark"), (DAY, 1, 50), (DAY, 2, 60), ("Total", None, 110)]
    assert read_need(xlsx([["Read me"]], Need=rows), warn=notes.append) == NEED
    assert [str(note) for note in notes] == [
        "sheet “Need”, row 1, column D: The column “remark” was not read.",
        "sheet “Need”, row 4: This total was not read.",
        "sheet “First”: This sheet was not read.",
    ]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("Дата;Година;Обсяг, кВт\n" + ROWS, ["C1 wrong_unit"]),
        (HEADER + ";;кВт\n" + ROWS, ["C1 wrong_unit"]),
        ("Потреба у кВт\n" + HEADER + ROWS, ["A1 wrong_unit"]),
        ("Обсяг, кВт;1;2\n15.01.2027;50;60", ["A1 wrong_unit"]),
        ("Дата;Година (UTC);Обсяг\n" + ROWS, ["B1 wrong_unit"]),
        ("Дата;Година;Обсяг;Потреба\n15.01.2027;1;5;6", ["D1 repeated_column"]),
        ("Дата;Обсяг\n15.01.2027;5", ["1 missing_column"]),
        (ROWS, ["no_header"]),
        ("15.01.2027;3;70\n" + HEADER + ROWS, ["1 above_header"]),
        (HEADER + ROWS + "15.01.2027;01;70", ["B4 repeated_row"]),
        (HEADER + ROWS + ";;110", ["A4 empty_cell", "B4 empty_cell"]),
        (HEADER + "15.01.2027;1;\n15.01.2027;x;5,5\n", ["C2 empty_cell", "B3 not_an_hour", "C3 not_whole"]),
        ("date;hour;volume;remark\n15.01.2027;1O;50;in total", ["B2 not_an_hour"]),
        ("date;hour;volume;remark\n;1;50;in total", ["A2 empty_cell"]),
        ("Ціна, грн;1;2\n15.01.2027;50;60", ["A1 wrong_unit"]),
        (HEADER + "15.01.2027;1;50;60", ["D2 extra_cell"]),
        ("date,hour,volume,remark\n2027-01-15,1,50,5,", ["E2 extra_cell"]),
        ('date,hour,volume,remark\n2027-01-15,1,50,"\n2027-01-15,2,60,"\n', ["2 bad_quotes"]),
        ('date,hour,volume\n2027-01-15,1,"50\n2027-01-15,2,60\n', ["3 bad_quotes"]),
        ("Дата;l;2;3\n15.01.2027;50;60;70", ["B1 bad_header"]),
        ("Дата;1;2;25\n15.01.2027;50;60;70", ["D2 no_such_hour"]),
        ("Година;15.01.2027;32.01.2027;16.01.2027\n1;5;6;7", ["C1 bad_header"]),
        ("Година;01/02/2027;02/02/2027\n1;5;6\n2;5;6", ["B1 ambiguous_date"]),
    ],
)
def test_what_is_wrong_or_unsure_is_refused_at_its_cell(source, expected):
    assert faults(read_need, source) == expected


def test_a_long_list_of_faults_is_cut_and_says_so():
    refused = refusal(read_need, HEADER + ROWS + "".join(f"15.01.2027;x{row};1\n" for row in range(500)))
    assert [fault.row for fault in refused.faults] == list(range(4, 104))
    assert "first 100" in refused.message


@pytest.mark.parametrize(
    ("other", "day"), [("13/02/2027", date(2027, 2, 1)), ("01/13/2027", date(2027, 1, 2))]
)
def test_one_unmistakable_date_settles_the_order_for_the_rest(other, day):
    assert read_need(f"{HEADER}01/02/2027;1;5\n{other};1;5")[0].date == day


@pytest.mark.parametrize(
    ("cells", "kopecks"),
    [(["2,500", "1,200.50"], 250000), (["2.500", "1.200,50"], 250000), (["2.500", "1200.500"], 250)],
)
def test_a_two_way_price_follows_what_its_table_proves(cells, kopecks):
    assert offers(OFFER + "".join(f"A1;15.01.2027;1;{cell};5\n" for cell in cells))["A1"][0].price == kopecks


@pytest.mark.parametrize("other", ["2400", "2400,50", "2400.50"])
def test_a_two_way_price_is_refused_without_such_proof(other):
    assert faults(offers, f"{OFFER}A1;15.01.2027;1;2,500;5\nA1;15.01.2027;2;{other};5") == [
        "D2 ambiguous_number"
    ]


def test_thousandths_of_energy_need_a_sign_that_the_comma_is_decimal():
    layout, source = Layout((HOUR, ENERGY_MWH, DATE)), "hour\tВідпуск, МВт·год\tdate\n1\t1,234\t2027-01-15\n"
    assert faults(read_table, source, layout) == ["B2 ambiguous_number"]
    assert next(iter(read_table(source.replace("\t", ";"), layout)))[1] == 1_234_000
    assert next(iter(read_table(source + "2\t0,5\t2027-01-15", layout)))[1] == 1_234_000
    assert next(iter(read_table(source + "2\t180,250\t2027-01-15", layout)))[1] == 1_234_000


def test_steps_stand_in_rows_or_side_by_side_or_in_a_matrix():
    expected = {"A1": [Step(DAY, 1, 10000, 5), Step(DAY, 1, 20050, 6), Step(DAY, 2, 10000, 7)]}
    long = OFFER + "А1;15.01.2027;1;100;5\nA1;15.01.2027;2;100;7\na1;15.01.2027;1;200,5;6\nA1;15.01.2027;3;;"
    wide = "date;hour;Price 1;Volume 1;price_2;volume_mw_2\n15.01.2027;1;100;5;200,5;6\n15.01.2027;2;;;100;7"
    matrix = "Одиниця;Дата;Ціна;1;2\nA1;15.01.2027;100;5;7\nA1;15.01.2027;200,5;6;"
    assert offers(long) == offers(wide, default_unit="A1") == offers(matrix) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (OFFER + "A1;15.01.2027;1;100;\nA1;15.01.2027;2;;5", ["E2 empty_cell", "D3 empty_cell"]),
        (OFFER + "C1;15.01.2027;1;100;5\n;15.01.2027;1;100;5", ["A2 unknown_code", "A3 empty_cell"]),
        ("unit;date;hour;Ціна, EUR;volume\n", ["D1 wrong_unit"]),
        ("unit;date;hour;Ціна з ПДВ;volume\n", ["D1 wrong_unit"]),
        ("unit;date;hour;Ціна, тис. грн;volume\n", ["D1 wrong_unit"]),
        ("unit;date;hour;price;volume;currency\nA1;15.01.2027;1;100;5;EUR", ["F2 unknown_code"]),
        ("unit;date;hour;price 1;volume 1;price 2\nA1;15.01.2027;1;100;5;200", ["1 missing_column"]),
        ("date;hour;price;volume\n15.01.2027;1;100;5", ["1 missing_column"]),
    ],
)
def test_a_broken_offer_is_refused_at_its_cell(source, expected):
    assert faults(offers, source) == expected


def test_a_merged_date_stands_for_its_rows_but_a_merged_figure_is_refused():
    rows = [("date", "hour", "volume"), (DAY, 1, 50), (None, 2, 60)]
    assert read_need(xlsx(rows, merge=["A2:A3"])) == NEED
    assert faults(read_need, xlsx([("date", 1, 2), (DAY, 50)], merge=["B2:C2"])) == ["B2 merged_figure"]


def test_merged_cells_mean_the_same_in_ods():
    title = [(), (None, Spanning("The need", columns=3), COVERED, COVERED)]
    rows = [(None, "date", "hour", "volume"), (None, Spanning(DAY, rows=2), 1, 50), (None, COVERED, 2, 60)]
    assert read_need(ods(title + rows)) == NEED
    matrix = [(), ("date", 1, 2), (DAY, Spanning(50, columns=2), COVERED)]
    assert faults(read_need, ods(matrix)) == ["B3 merged_figure"]


def test_two_sheets_with_the_table_are_refused_unless_one_is_hidden():
    rows, old = [("date", "hour", "volume"), *NEED], [("date", "hour", "volume"), (NEXT, 1, 5)]
    assert [fault.sheet for fault in refusal(read_need, xlsx(rows, Old=old)).faults] == ["First", "Old"]
    assert read_need(xlsx(rows, Old=old, hidden=["Old"])) == NEED


def test_a_fault_names_the_sheets_own_row_and_column():
    rows = [(), (), (None, "date", "hour", "volume"), (None, DAY, 1, True)]
    (fault,) = refusal(read_need, xlsx(rows)).faults
    assert str(fault) == "sheet “First”, row 4, column D: “TRUE” is not a number in the expected unit."


@pytest.mark.parametrize("power", ["", "5"])
def test_a_list_with_no_hours_keeps_its_last_rows_though_they_hold_no_figure(power):
    since = Column("first_date", DATE.parse)
    layout = Layout((Column("member", parse_text), since, VOLUME_MW.or_empty()))
    text = f"member;first_date;volume_mw\nA;15.01.2027;{power}\nB;16.01.2027;\n\nC;16.01.2027;\n\nДиректор;(підпис);"
    table = read_table(text, layout)
    assert [member for member, _since, _power in table] == ["A", "B", "C"]
    assert [(note.code, note.row) for note in table.notes] == [("row_skipped", 7)]
