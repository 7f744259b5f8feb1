import csv
import io
import subprocess
import sys
from datetime import date

import openpyxl
import pytest

from config.cli import main
from tests.support.data import realdata

HEADER = "date,hour,imbalance_price,dam_price,surplus_price,shortage_price"
UKRENERGO = [
    "Фактична ціна небалансу (грн/МВт*год) / Actual imbalance price, IMSP (UAH/MWh)",
    "Ціна РДН (грн/МВт*год) / DAM price, PDAM  (UAH/MWh)",
    "Ціна платежу за позитивний небаланс (грн/МВт*год) / Positive imbalance payment price  (UAH/MWh)",
    "Ціна платежу за негативний небаланс (грн/МВт*год) / Negative imbalance payment price  (UAH/MWh)",
]


@pytest.fixture
def prices(tmp_path, capsys):
    def run(content, *options):
        file = tmp_path / "prices"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        status = main(["imbalance-prices", str(file), *options])
        printed = capsys.readouterr()
        return status, printed.out.splitlines(), printed.err

    return run


def ukrenergo_rows(day=date(2027, 1, 15), starts=range(24)):
    rows = [
        [None, f"{start:02d}:00 - {(start + 1) % 24:02d}:00", 6599.9, 2900, 2755, 6929.9] for start in starts
    ]
    rows[0][0] = day
    return [[None, None, *UKRENERGO], [None, None, "ОЕС України / IPS of Ukraine"], [], *rows]


def workbook(rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(("month", "hours"), [("31.01", 744), ("28.02", 672), ("31.03", 743)])
def test_every_payment_price_that_ukrenergo_published_matches(month, hours):
    path = realdata(f"imbalance-prices/Faktychni-tsiny-nebalansiv-01-{month}.2025ukr_eng.xlsx")
    script = (
        "import sys; from config.cli import main; sys.exit(main(sys.argv[1:]) or 'django' in sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "imbalance-prices", path], capture_output=True, text=True
    )
    published = [row[2:6] for row in list(openpyxl.load_workbook(path).active.values)[3:] if row[1]]
    assert (done.returncode, done.stderr, len(published)) == (0, "", hours)
    assert [row[2:] for row in csv.reader(done.stdout.splitlines()[1:])] == [
        [f"{price:.2f}" for price in row] for row in published
    ]


def test_a_plain_table_gets_its_payment_prices_and_a_note_on_its_gaps(prices):
    table = "Дата;Година;IMSP;Ціна РДН, грн/МВт·год\n15.01.2027;2;6 599,90;0,10\n15.01.2027;1;-10;-0,10\n"
    status, lines, error = prices(table.encode("cp1251"))
    assert (status, lines) == (
        0,
        [HEADER, "2027-01-15,2,6599.90,0.10,0.10,6929.90", "2027-01-15,1,-10.00,-0.10,-9.50,-0.11"],
    )
    assert "2027-01-15, hour 3: This is the first of the hours that the table's days lack, 22 in all" in error
    assert prices(table, "--k-im", "0,1")[1][1].endswith(",0.09,7259.89")


def test_a_payment_price_that_differs_is_named_and_fails_verification(prices):
    rows = ukrenergo_rows()
    rows[4][5] = 6929.89
    status, lines, error = prices(workbook(rows))
    assert (status, len(lines)) == (1, 25)
    assert "row 5, column F, 2027-01-15, hour 2: The table gives 6,929.89" in error


def test_the_autumn_hour_is_told_by_order(prices):
    status, lines, _ = prices(workbook(ukrenergo_rows(date(2026, 10, 25), sorted([*range(24), 3]))))
    assert (status, [line.split(",")[1] for line in lines[1:]]) == (0, list(map(str, range(1, 26))))


def test_ukrenergos_table_saved_as_csv_is_read(prices):
    text = io.StringIO()
    rows = [
        [str(cell).replace(".", ",") if isinstance(cell, float) else cell for cell in row]
        for row in ukrenergo_rows()
    ]
    csv.writer(text, delimiter=";").writerows(rows)
    status, lines, _ = prices(text.getvalue().encode("cp1251"))
    assert (status, lines[-1]) == (0, "2027-01-15,24,6599.90,2900.00,2755.00,6929.90")


@pytest.mark.parametrize(
    ("row", "column", "value", "named"),
    [
        (5, 2, None, "row 6, column C"),
        (5, 3, "n/a", "row 6, column D"),
        (5, 1, "00:00 - 01:00", "Row 4 already gives this"),
        (0, 3, "DAM price, EUR/MWh", "isn't expected"),
        (1, 2, "Острів Бурштинської ТЕС", "row 2"),
    ],
)
def test_a_fault_is_named_at_its_place_in_the_original(prices, row, column, value, named):
    rows = ukrenergo_rows()
    rows[row][column] = value
    status, lines, error = prices(workbook(rows))
    assert (status, lines) == (2, [])
    assert named in error
