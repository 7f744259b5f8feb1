import gzip
import io
import random
from datetime import time
from decimal import ROUND_HALF_UP, Decimal

import polars as pl
import pyarrow.parquet as pq
import pytest

from core.rules.refusals import BadInput
from monitoring.rules.samples import Samples
from monitoring.rules.storage import from_parquet, to_parquet
from monitoring.rules.telemetry import limits
from monitoring.rules.telemetry import text as text_reader
from tests.monitoring.making import HEADER, as_rows, kyiv_times, lines, samples_of, text, workbook

# Through the midnight before the autumn change, and both passes of its repeated hour.
TIMES = kyiv_times(40, "2026-10-24T23:50:00+03:00", step=600)
VALUES = [(f"50.{n:03d}", "" if n == 3 else f"{n - 2}.125", "150") for n in range(40)]
EXPECTED = [
    (
        int(at.timestamp()),
        50_000_000 + 1000 * n,
        None if n == 3 else int(Decimal(VALUES[n][1]) * 10**6),
        150_000_000,
    )
    for n, at in enumerate(TIMES)
]
UKRAINIAN = "Частота, Гц;Потужність, МВт;Уставка, МВт"


def table(spell, header=HEADER, separator=",", mark=".", quote=""):
    rows = [
        separator.join(
            f"{quote}{cell}{quote}" for cell in (spell(at), *(value.replace(".", mark) for value in values))
        )
        for at, values in zip(TIMES, VALUES, strict=True)
    ]
    return text(rows, header)


def parquet(change=lambda frame: frame):
    frame = pl.read_csv(table(lambda at: at.isoformat()).encode(), try_parse_dates=True)
    content = io.BytesIO()
    change(frame.with_columns(pl.col("time").dt.convert_time_zone("Europe/Kyiv"))).write_parquet(content)
    return content.getvalue()


def sheet(*times, header=("Час",)):
    rows = [
        [*(spell(at) for spell in times), *(float(v) if v else None for v in values)]
        for at, values in zip(TIMES, VALUES, strict=True)
    ]
    return [["Блок 1"], [], [*header, *UKRAINIAN.split(";")], *rows, [], ["Разом", None, 5]]


ISO = table(lambda at: at.isoformat())
WINDOWS = table(
    lambda at: f"{at:%d.%m.%Y} {at.hour}:{at:%M:%S}", f"Дата і час;{UKRAINIAN}", ";", ","
).replace("\n", "\r\n")
FIGURES, TIME = pl.exclude("time"), pl.col("time")
FORMS = {
    "ISO": ISO,
    "gzipped": gzip.compress(ISO.encode()),
    "in UTC": table(lambda at: f"{at - at.utcoffset():%Y-%m-%dT%H:%M:%S}.250Z"),
    "UTC by the header": table(lambda at: f"{at - at.utcoffset():%Y-%m-%d %H:%M:%S}", HEADER.replace("time", "Time (UTC)")),
    "no offset": table(lambda at: f"{at:%Y-%m-%d %H:%M:%S}"),
    "offset in some rows": table(lambda at: at.isoformat() if at.hour == 3 else f"{at:%d.%m.%Y %H:%M}"),
    "Windows-1251": WINDOWS.encode("cp1251"),
    "UTF-16 with tabs": WINDOWS.replace(";", "\t").encode("utf-16"),
    "CR alone": ISO.replace("\n", "\r"),
    "no last newline": ISO.rstrip(),
    "quoted commas": table(lambda at: f"{at:%d.%m.%Y %H:%M:%S}", mark=",", quote='"'),
    "two columns": table(lambda at: f"{at:%d.%m.%Y};{at.hour}:{at:%M:%S},5", f"Дата;Час;{UKRAINIAN}", ";", ","),
    "times under Date": table(lambda at: f"{at:%d %b %Y %I:%M:%S %p}", HEADER.replace("time", "Date")),
    "title, blanks and a repeated header": '"Блок\n1"\n\n' + ISO.replace(",150\n", f",150\n\n,,,\n{HEADER}\n", 2),
    "spaces and units": WINDOWS.replace(";150", "; 150\N{NO-BREAK SPACE}МВт ").encode("cp1251"),
    "a zone in the title, and offsets": "Exported in UTC\n" + ISO,
    "NaN": ISO.replace(",,", ",NaN,"),
    "Parquet": parquet(),
    "Parquet without a zone": parquet(lambda f: f.with_columns(TIME.dt.replace_time_zone(None))),
    "Parquet of 32-bit floats": parquet(lambda f: f.with_columns(FIGURES.cast(pl.Float32))),
    "Parquet of decimals": parquet(lambda f: f.with_columns(FIGURES.cast(pl.Decimal(12, 3)))),
    "Parquet of texts": parquet(lambda f: f.with_columns(pl.all().cast(pl.String))),
    "Parquet in two columns": parquet(lambda f: f.with_columns(date=TIME.dt.date(), time=TIME.dt.time())),
    "XLSX": workbook(Block=sheet(lambda at: at.replace(tzinfo=None)), Notes=[["Nothing"]]),
    "XLSX of texts": workbook(Block=sheet(lambda at: at.isoformat())),
    "XLSX in two columns": workbook(Block=sheet(lambda at: at.date(), lambda at: time(at.hour, at.minute), header=("Дата", "Час"))),
}  # fmt: skip


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_samples(form):
    assert as_rows(samples_of(FORMS[form])) == EXPECTED


@pytest.mark.parametrize("unit", ["", " MW"], ids=["by Arrow", "cell by cell"])
def test_figures_are_rounded_to_six_decimals_as_written_and_not_as_floats(unit):
    rng = random.Random(1)
    figures = [
        f"{rng.randint(-999, 999)}.{rng.randrange(10**6):06d}{rng.choice(['', '5', '49999', '50001'])}"
        for _ in range(2000)
    ]
    rows = [
        f"{at.isoformat()},50,{figure}{unit},0" for at, figure in zip(kyiv_times(2000), figures, strict=True)
    ]
    assert samples_of(text(rows)).power.tolist() == [
        int(Decimal(figure).scaleb(6).quantize(1, ROUND_HALF_UP)) for figure in figures
    ]


def test_what_is_stored_opens_again_as_telemetry_and_in_another_program():
    stored = to_parquet(samples_of(ISO))
    assert as_rows(from_parquet(stored)) == as_rows(samples_of(stored)) == EXPECTED
    assert pl.read_parquet(stored)["power_mw"].to_list()[:4] == [
        Decimal("-2.125"),
        Decimal("-1.125"),
        Decimal("0.125"),
        None,
    ]
    assert len(from_parquet(to_parquet(Samples.none()))) == 0
    flipped = bytearray(stored)
    flipped[pq.read_metadata(io.BytesIO(stored)).row_group(0).column(0).total_compressed_size] ^= 1
    for other in (FORMS["Parquet"], stored[:-9], bytes(flipped)):
        with pytest.raises(BadInput, match="rezerv-telemetry/1"):
            from_parquet(other)


def test_of_two_versions_the_first_listed_counts():
    old, new = samples_of(ISO), samples_of(text([f"{TIMES[1].isoformat()},49,1,2"]))
    assert as_rows(Samples.joined([new, old])) == [
        EXPECTED[0],
        (EXPECTED[1][0], 49 * 10**6, 10**6, 2 * 10**6),
        *EXPECTED[2:],
    ]


def spoiled(row):
    rows = lines(3000)
    rows[2500] = row(rows[2500]) if callable(row) else row
    return text([*rows[:10], "", *rows[10:]])


BAD = {
    "row 2503, column A: The times are not in order: 2027-01-15 09:00 comes after 2027-01-15 09:41:39": spoiled(lines(1)[0]),
    "row 2503, column C: “many” is not a number": spoiled(lambda row: row.replace("146.0", "many")),
    "row 2503, column C: “inf” is not a number": spoiled(lambda row: row.replace("146.0", "inf")),
    "row 2503, column A: The row has no time": spoiled(",50,1,1"),
    "row 2503, column A: “2027-02-30” is not a date": spoiled(lambda row: row.replace("01-15", "02-30")),
    "row 2503, column A: “25:41:40+02:00” is not a time of day": spoiled(lambda row: row.replace("T09", "T25")),
    "row 2503, column A: Check the year": spoiled(lambda row: row.replace("2027", "2207")),
    "row 2503: The row has more cells": spoiled(lambda row: row.replace(".", ",")),
    "row 2503: The row has fewer cells": spoiled(lambda row: row[:30]),
    "row 2, column A: Kyiv's clocks skip": text(["28.03.2027 03:30:00,50,1,1"]),
    "row 4, column A: The times are not in order": text([f"2026-10-25 03:{minute}:00,50,1,1" for minute in (30, 20, 10)]),
    "may have the day or the month first": text(["01/02/2027 10:00:00,50,1,1"]),
    "“1800000000” is not a date": text(["1800000000,50,1,1"]),
    "“9” is not a time of day": text(["2027-01-15,9,50,1,1"], f"date,{HEADER}"),
    "“Потужність, кВт” names a unit": text([], "Час;Частота;Потужність, кВт;Уставка"),
    "“setpoint_mw” is missing": text([], "time,frequency_hz,power_mw"),
    "“time” is missing": text([], "frequency_hz,power_mw,setpoint_mw"),
    "row 1, column A: This names a zone other than Kyiv's": "All times are CET\n" + FORMS["no offset"],
    "This is not a table": "%PDF-1.7",
    "No header was found": "\n".join(lines(5)),
    "rezerv monitor: The table is empty": "",
    "The table is empty": text([]),
    "is damaged or cut short": FORMS["gzipped"][:-20],
    "damaged or cut short": FORMS["Parquet"][:-20],
    "sheet “B”, row 1: The column “setpoint_mw” is missing": workbook(A=sheet(str), B=[HEADER.split(",")[:3]]),
    "sheet “A”, row 2, column B: “x” is not a number": workbook(A=[HEADER.split(","), [str(TIMES[0]), "x", 1, 1]]),
    "over the limit of 100,000,000 rows, 800 days or 8,192 MB": text([*lines(1), *lines(1, "2030-01-01T00:00Z")]),
}  # fmt: skip


@pytest.mark.parametrize("named", BAD)
def test_bad_telemetry_is_refused_with_its_cause_and_place_and_nothing_is_judged(monitor, monkeypatch, named):
    monkeypatch.setattr(text_reader, "BLOCK_BYTES", 10_000)
    status, rows, error = monitor(BAD[named])
    assert (status, rows) == (2, [])
    assert named in error


@pytest.mark.parametrize(
    ("limit", "form"), [("MAX_TEXT_BYTES", "gzipped"), ("MAX_ROWS", "ISO"), ("MAX_ROWS", "Parquet")]
)
def test_each_limit_holds(monitor, monkeypatch, limit, form):
    monkeypatch.setattr(limits, limit, 39)
    assert "over the limit" in monitor(FORMS[form])[2]
