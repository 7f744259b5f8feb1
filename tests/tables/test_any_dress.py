"""Whatever surrounds a table and however it counts its hours, it gives the clean result or a refusal."""

import random
from datetime import date, timedelta
from typing import NamedTuple

import openpyxl
import pytest

from auctions.rules.steps import Step
from auctions.rules.tables import read_offer_steps
from core.rules.refusals import Refusal
from core.rules.trading_time import DAY, KYIV, hours_in, trading_hours
from core.tables import DATE, ENERGY_MWH, HOUR, Layout, read_table
from tests.tables.files import delimited, html_page, saved

UNITS = ["A1", "TEC-2"]


def wall(hour, *, later=0):
    return (hour.starts_at + timedelta(hours=later)).astimezone(KYIV)


def to_24(hour):
    return wall(hour, later=1).hour or 24


# Each gives its headers, and for an hour the date and the cells that stand for it.
COUNTINGS = {
    "numbers from 1": (["Година"], lambda h: (h.date, h.hour)),
    "numbers from 0": (["Година"], lambda h: (h.date, h.hour - 1)),
    "the clock's numbers from 0": (["Година"], lambda h: (h.date, wall(h).hour)),
    "the clock's numbers from 1": (["Година"], lambda h: (h.date, wall(h).hour + 1)),
    "hour N": (["Період"], lambda h: (h.date, f"Година {h.hour}")),
    "starts": (["Час"], lambda h: (h.date, f"{wall(h):%H:%M}")),
    "named starts": (["Hour beginning"], lambda h: (h.date, f"{wall(h):%H:%M}")),
    "counted ends": (["Година"], lambda h: (h.date, f"{h.hour:02d}:00")),
    "ends to 24:00": (["Година"], lambda h: (h.date, f"{to_24(h):02d}:00")),
    "ends to the next 00:00": (["Час"], lambda h: (wall(h, later=1).date(), f"{wall(h, later=1):%H:%M}")),
    "named ends": (["Hour ending"], lambda h: (wall(h, later=1).date(), f"{wall(h, later=1):%H:%M}")),
    "ends to the same day's 00:00": (["Година"], lambda h: (h.date, f"{wall(h, later=1):%H:%M}")),
    "named ends on the same day": (["Кінець години"], lambda h: (h.date, f"{wall(h, later=1):%H:%M}")),
    "spans": (["Година"], lambda h: (h.date, h.clock_span)),
    "spans as the clock shows": (
        ["Інтервал"],
        lambda h: (h.date, f"{wall(h):%H:%M}-{wall(h, later=1):%H:%M}"),
    ),
    "from and to": (["Година", None], lambda h: (h.date, f"{wall(h):%H:%M}", f"{wall(h, later=1):%H:%M}")),
    "from and to as numbers": (["Година з", "Година до"], lambda h: (h.date, wall(h).hour, wall(h).hour + 1)),
}
# These leave a doubt that only a person can settle: always, or on a day when the clocks change.
ALWAYS_DOUBTFUL = {"ends to the same day's 00:00"}
DOUBTFUL_AT_A_CHANGE = {"the clock's numbers from 1"}
HARMLESS = [
    "Пропозиція на 2027 рік", "ТОВ «Світло», код 99000005, платник ПДВ", "Ціни без ПДВ, грн/МВт", "Час київський",
    "Prices do not include VAT", "Сформовано 20.10.2026 10:15 UTC", "Одиниця виміру: МВт", "* 1 година = 60 хвилин",
]  # fmt: skip
HARMFUL = [
    "Ціни вказано з ПДВ", "Prices incl. VAT", "у т.ч. ПДВ 20 %", "Час за UTC", "All times are CET", "Ціни в EUR",
    "Обсяги у кВт", "тис. грн", "Prices in €/MW", "Час за Гринвічем",
]  # fmt: skip
SIGNATURES = [
    [["Директор", None, None, "І. Прізвище"], [], ["Дата:", "20.10.2026"]],
    [["Виконавець: Прізвище, тел. 000-00-00"]],
    [["Підпис", "__________"], ["тел.", "+380 00 000 00 00"], ["М.П."]],
    [["«20» жовтня 2026 р."], ["Сторінка 1 з 1"]],
]


class Dressed(NamedTuple):
    content: bytes
    steps: dict
    must_be_read: bool
    must_be_refused: bool
    hides_rows: bool


def with_hidden_rows(rows, hidden):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for row in hidden:
        book.active.row_dimensions[row + 1].hidden = True
    return saved(book)


def dressed_offer(chance, counting):
    first = (
        chance.choice([date(2026, 10, 23), date(2027, 3, 26), date(2027, 12, 30)]) + chance.randrange(3) * DAY
    )
    hours = trading_hours(first, first + chance.randrange(3) * DAY)
    changes = any(hours_in(hour.date) != 24 for hour in hours)
    steps = {
        code: [Step(*hour, chance.randrange(1, 10**6), chance.randrange(1, 900)) for hour in hours]
        for code in UNITS[: chance.randint(1, 2)]
    }
    headers, written = COUNTINGS[counting]
    rows, is_once, before = [], chance.random() < 0.25, None
    for code, own in steps.items():
        for hour, step in zip(hours, own, strict=True):
            day, *cells = written(hour)
            lead = [None, None] if is_once and before == (code, day) else [code, f"{day:%d.%m.%Y}"]
            rows.append([*lead, *cells, f"{step.price / 100:.2f}".replace(".", ","), step.volume_mw])
            before = code, day
    above, below = ([[text] for text in chance.sample(HARMLESS, chance.randrange(3))] for _each in range(2))
    if is_harmful := chance.random() < 0.2:
        chance.choice([above, below]).append([chance.choice(HARMFUL)])
    top = [*above, *[[]] * chance.randrange(2), ["Одиниця", "Дата", *headers, "Ціна", "Обсяг"]]
    end = [*chance.choice([[], [["Разом", None]]]), [], *below, *chance.choice([[], *SIGNATURES])]
    hidden = [len(top) + row for row in chance.sample(range(len(rows)), 2)]
    save = chance.choice([with_hidden_rows, html_page, *[None] * 22])
    sheet = [*top, *rows, *end]
    content = save(sheet, hidden) if save else delimited(sheet, separator=chance.choice(",;\t"))
    is_doubtful = counting in ALWAYS_DOUBTFUL or changes
    return Dressed(content, steps, not is_harmful and not is_doubtful, is_harmful, bool(save))


@pytest.mark.parametrize("counting", COUNTINGS)
def test_any_dressed_offer_gives_the_clean_result_or_a_refusal(counting):
    for seed in range(24):
        offer, notes = dressed_offer(random.Random(f"{counting} {seed}"), counting), []
        try:
            steps = read_offer_steps(offer.content, unit_codes=UNITS, warn=notes.append)
        except Refusal as refusal:
            assert not offer.must_be_read, f"{seed}: {refusal}"  # noqa: PT017
            continue
        noted = {note.code for note in notes}
        assert not offer.must_be_refused, seed
        assert steps == offer.steps or (counting in DOUBTFUL_AT_A_CHANGE and "repeated_hour" in noted), seed
        assert ("hidden_rows" in noted) == offer.hides_rows, seed


PARTS = {
    "spans": lambda start, end: (start.date(), f"{start:%H:%M}-{end:%H:%M}"),
    "starts": lambda start, end: (start.date(), f"{start:%H:%M}"),
    "ends": lambda start, end: (end.date(), f"{end:%H:%M}"),
    "ends to 24:00": lambda start, end: (start.date(), f"{end:%H:%M}".replace("00:00", "24:00")),
    "ends to the same day's 00:00": lambda start, end: (start.date(), f"{end:%H:%M}"),
}


@pytest.mark.parametrize("way", PARTS)
@pytest.mark.parametrize("first", [date(2027, 1, 15), date(2026, 10, 24), date(2027, 3, 27)])
@pytest.mark.parametrize("minutes", [15, 30])
def test_parts_of_hours_give_the_hours_sums_or_a_refusal(way, first, minutes):
    chance, rows, expected = random.Random(minutes), [("Дата", "Час", "Відпуск")], []
    for hour in trading_hours(first, first + DAY):
        parts = [chance.randrange(10**4) for _part in range(60 // minutes)]
        for number, energy in enumerate(parts):
            start, end = (hour.starts_at + timedelta(minutes=minutes * (number + n)) for n in (0, 1))
            rows.append((*PARTS[way](start.astimezone(KYIV), end.astimezone(KYIV)), energy))
        expected.append((*hour, sum(parts) * 10**6))
    try:
        assert list(read_table(delimited(rows), Layout((DATE, HOUR, ENERGY_MWH)))) == expected
    except Refusal:
        assert first.month != 1 or way in ALWAYS_DOUBTFUL
