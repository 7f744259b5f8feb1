import io
import random
from datetime import UTC, date, datetime
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auctions.rules import tables
from auctions.rules.steps import HourNeed, Step
from core.rules import i18n
from core.rules.trading_time import DAY, TradingHour, trading_hours
from core.tables import (
    DATE,
    ENERGY_MWH,
    HOUR,
    PRICE,
    PROVIDER,
    SUBMITTED_AT,
    UNIT,
    VOLUME_MW,
    Column,
    Heading,
    Layout,
    Sheet,
    parse_decimal,
    read_table,
    to_csv,
    to_xlsx,
)
from tests.tables.files import delimited, ods, xls, xlsx

HOURS = trading_hours(date(2026, 10, 24), date(2026, 10, 25))
NEED = [HourNeed(*hour, 10 * number) for number, hour in enumerate(HOURS)]
RISKY_TEXTS = ["=1+1", "+380", "-x", "@A1", "'=1", "'a", "{=A1}", "a;=1", 'ТОВ "Світло", Київ', "007",
               "Total", "<r><t>x</t></r>", "http://example.com", "two\nlines", "_x0041_"]  # fmt: skip


@pytest.fixture(params=["en", "uk"])
def language(request, monkeypatch):
    monkeypatch.setattr(i18n._backend, "language", lambda: request.param)


def some_hours(chance):
    first = (
        chance.choice([date(2026, 10, 23), date(2027, 3, 26), date(2027, 12, 30)]) + chance.randrange(3) * DAY
    )
    return trading_hours(first, first + chance.randrange(3) * DAY)


def some_form(chance):
    """How to write a day, an hour, a price and the whole file."""
    days = [str, "{:%d.%m.%Y}".format, "{:%d.%m.%y}".format, "{:%Y/%m/%d}".format, "{:%d %b %Y}".format]
    hours = [lambda hour: hour.hour, lambda hour: f"{hour.hour:02d}:00", lambda hour: hour.clock_span]
    group, point = chance.choice([("", "."), ("", ","), (" ", ","), ("\u00a0", ","), (",", "."), (".", ",")])
    prices = [lambda kopecks: f"{kopecks // 100:_}{point}{kopecks % 100:02d}".replace("_", group)]
    options = {
        "separator": chance.choice(",;\t|"),
        "end": chance.choice(["\n", "\r\n", "\r"]),
        "encoding": chance.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", None]),
    }
    save = chance.choice([xlsx, xls, ods, *[lambda rows: delimited(rows, **options)] * 9])
    if save in (xlsx, xls, ods):
        days, prices = [*days[:2], lambda day: day], [*prices, lambda kopecks: kopecks / 100]
    return chance.choice(days), chance.choice(hours), chance.choice(prices), save


def dressed(chance, header, rows):
    header = [
        chance.choice([str, str.upper, str.lower])(cell) if type(cell) is str else cell for cell in header
    ]
    rows.insert(chance.randrange(len(rows) + 1), [])
    above = chance.choice([[], [["Таблиця на 2027 рік"], []]])
    margin = chance.choice([[], [None]])
    return [margin + row for row in [*above, header, *rows, *chance.choice([[], [["Разом", None]]])]]


@pytest.mark.parametrize("seed", range(80))
def test_any_offer_in_any_form_reads_back_equal(seed):
    chance = random.Random(seed)
    day, hour, price, save = some_form(chance)
    hours = some_hours(chance)
    steps = {
        code: [
            Step(*each, chance.randrange(10 ** chance.randint(1, 9)), chance.randrange(900)) for each in hours
        ]
        for code in ("A1", "TEC-2")
    }
    names = [("unit", "Одиниця"), ("date", "Дата"), ("hour", "Година"), ("price", "Ціна, грн/МВт"),
             ("volume_mw", "Обсяг (МВт)")]  # fmt: skip
    order = chance.sample(range(5), 5)
    rows = [
        [
            chance.choice(typed),
            day(step.date),
            hour(TradingHour(*step[:2])),
            price(step.price),
            step.volume_mw,
        ]
        for typed in (("A1", "А1"), ("TEC-2", "тес-2"))
        for step in steps[typed[0]]
    ]
    header = [chance.choice(names[at]) for at in order]
    source = save(dressed(chance, header, [[row[at] for at in order] for row in rows]))
    assert tables.read_offer_steps(source, unit_codes=list(steps)) == steps


@pytest.mark.parametrize("seed", range(40))
def test_any_need_as_a_matrix_reads_back_equal(seed):
    chance = random.Random(seed)
    day, _hour, _price, save = some_form(chance)
    need = {hour: chance.randrange(3000) for hour in some_hours(chance) if chance.random() < 0.9}
    days = sorted({each for each, _hour in need})
    matrix = [[chance.choice([None, "Дата / Година", "МВт"]), *range(1, 26)]]
    matrix += [[day(each), *(need.get((each, hour)) for hour in range(1, 26))] for each in days]
    header, *rows = chance.choice([matrix, [list(row) for row in zip(*matrix, strict=True)]])
    assert tables.read_need(save(dressed(chance, header, rows))) == [(*hour, mw) for hour, mw in need.items()]


def test_the_need_reads_back_with_nothing_to_note(language):
    notes = []
    assert tables.read_need(tables.need_xlsx(NEED), warn=notes.append) == NEED
    assert notes == []


def test_the_template_has_a_row_for_each_unit_and_hour_and_reads_back(language):
    steps = {
        "007": [Step(*HOURS[0], 250001 + n, n + 1) for n in range(10)] + [Step(*HOURS[-1], 0, 5)],
        "=B1": [],
    }
    notes, content = [], tables.offer_xlsx(need=NEED, steps_by_unit=steps)
    assert tables.read_offer_steps(content, unit_codes=list(steps), warn=notes.append) == steps
    assert notes == []
    assert openpyxl.load_workbook(io.BytesIO(content)).active.max_row == 1 + 2 * 49


def test_both_files_of_results_read_back_and_hold_no_formula(language):
    rows = [(text, text, *HOURS[-1], 250001, 60, 25) for text in RISKY_TEXTS]
    book = tables.results_xlsx(
        rows, [(*HOURS[0], 50, 0, 0, 50, None, None), (*HOURS[-1], 9, 9, 9, 0, 101, 100)]
    )
    layout = Layout((PROVIDER, UNIT, DATE, HOUR, PRICE, VOLUME_MW))
    for content in (book, tables.results_csv(rows)):
        assert list(read_table(content, layout)) == [row[:-1] for row in rows]
    offers, hours = openpyxl.load_workbook(io.BytesIO(book))
    assert {cell.data_type for cell in offers["A"]} == {"s"}
    assert [cell.value for cell in hours[3]][1:] == [25, 9, 9, 9, 0, 1.01, 1]


def test_csv_disarms_text_but_not_negative_numbers():
    rows = [("=1+1", -1), ("a;=1", None)]
    assert to_csv(["name", Heading("sum", 2)], rows) == b'name,sum\n\'=1+1,-0.01\n"a;=1",\n'


LAYOUT = Layout((PROVIDER, SUBMITTED_AT, ENERGY_MWH, Column("rate", parse_decimal)))
HEADINGS = ["provider", "submitted_at", Heading("energy_mwh", 6), "rate"]
ROWS = st.lists(
    st.tuples(
        st.text("aяЇ1 ,;\"'=+-@<&", min_size=1, max_size=8).map(str.strip).filter(bool),
        st.integers(17 * 10**8, 18 * 10**8).map(lambda seconds: datetime.fromtimestamp(seconds, UTC)),
        st.integers(-(10**10), 10**10),
        st.builds(
            lambda digits, places: Decimal(digits).scaleb(-places), st.integers(0, 10**9), st.integers(0, 9)
        ),
    ),
    max_size=8,
)


@settings(derandomize=True, deadline=None, max_examples=100)
@given(ROWS)
def test_any_csv_export_reads_back_unchanged(rows):
    assert list(read_table(to_csv(HEADINGS, rows), LAYOUT)) == rows


@settings(derandomize=True, deadline=None, max_examples=15)
@given(ROWS)
def test_any_xlsx_export_reads_back_unchanged(rows):
    assert list(read_table(to_xlsx(Sheet("Any [name]", HEADINGS, rows)), LAYOUT)) == rows


@pytest.mark.parametrize("is_public", [False, True])
def test_control_characters_spoil_no_export(is_public):
    text = "one\vtwo\x00\x1b\x1f\ud800\uffff"
    book = to_xlsx(Sheet(text, ["provider", text], [(text, "\x01=1")]), is_public=is_public)
    sheet = openpyxl.load_workbook(io.BytesIO(book)).active
    assert (sheet.title, *sheet.values) == ("one two", ("provider", "one\ntwo"), ("one\ntwo", "=1"))
    assert to_csv(["provider", "note"], [(text, "\x01=1")]) == b'provider,note\n"one\ntwo",\'=1\n'
    assert list(read_table(book, Layout((PROVIDER,)))) == [("one\ntwo",)]
