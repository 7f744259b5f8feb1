import csv
import resource
import subprocess
import sys

import pytest

from config.cli import main
from tests.support.data import CASES, realdata
from tests.tables.files import ods, xls, xlsx

CASE = CASES / "clearing"
HEADER = "provider,unit,submitted_at,date,hour,price,volume_mw\n"


@pytest.fixture
def clear(capsysbinary, tmp_path):
    def run(offers, need=CASE / "need.csv"):
        if isinstance(offers, str | bytes):
            content, offers = offers, tmp_path / "offers"
            offers.write_bytes(content.encode() if isinstance(content, str) else content)
        status = main(["clear", "--need", str(need), "--offers", str(offers)])
        printed = capsysbinary.readouterr()
        return status, printed.out.decode(), printed.err.decode()

    return run


@pytest.mark.parametrize("name", ["offers.csv", "offers-windows.csv"])
def test_the_worked_cases_give_their_awards(clear, name):
    assert clear(CASE / name) == (0, (CASE / "expected.csv").read_text(), "")


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_a_workbook_gives_the_same_awards(clear, save):
    rows = list(csv.reader((CASE / "offers.csv").read_text().splitlines()))
    assert clear(save(rows)) == (0, (CASE / "expected.csv").read_text(), "")


def test_swissgrids_210_auctions_give_swissgrids_awards(clear):
    folder = realdata("swissgrid-2015")
    assert clear(folder / "offers.csv", folder / "need.csv") == (0, (folder / "expected.csv").read_text(), "")


def test_times_compare_as_instants_and_equal_ones_keep_the_order_of_rows(clear):
    times = {"A": "2026-10-20T09:00:01Z", "B": "20.10.2026 12:00", "C": "2026-10-20T10:00:00+01:00"}
    rows = "".join(f"{name},{name}1,{time},2026-10-25,7,100,10\n" for name, time in times.items())
    _status, output, _errors = clear(HEADER + rows)
    assert [line.split(",")[-1] for line in output.splitlines()[1:]] == ["3", "5", "3"]


def test_no_offers_print_only_the_header(clear):
    assert clear(HEADER) == (0, "provider,unit,date,hour,price,volume_mw,accepted_mw\n", "")


def test_a_total_is_noted_on_standard_error(clear):
    status, output, errors = clear((CASE / "offers.csv").read_text() + "Total,,,,,,900\n")
    assert (status, output) == (0, (CASE / "expected.csv").read_text())
    assert "This total was not read." in errors


def test_a_units_name_under_two_providers_is_two_units_and_is_noted_once(clear):
    rows = "".join(f"{name},Block 1,2026-10-20 10:00,2026-10-25,7,100,10\n" for name in "ABB")
    status, output, errors = clear(HEADER + rows)
    assert (status, [line.split(",")[-1] for line in output.splitlines()[1:]]) == (0, ["4", "4", "3"])
    assert errors.count("\n") == 1
    assert "row 3, column A: Unit “Block 1” stands under both “A” and “B”" in errors


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (
            "A,A1,2026-10-20 10:00,2026-10-25,13,1,1",
            "row 3, column E: The need doesn't list hour 13 of 2026-10-25",
        ),
        (
            "A,A1,2026-10-20 10:00,2026-10-26,2,1,1",
            "row 3, column E: The need doesn't list hour 2 of 2026-10-26",
        ),
        ("A,A1,2026-10-20 10:00,2026-10-25,2,-1,1", "row 3, column F: “-1” is negative"),
        ("A,A1,2026-10-20 10:00,2026-10-25,2,,", "row 3, column F: “price” is empty"),
        ("А,A2,2026-10-20 10:00,2026-10-25,2,1,1", "row 3, column A: “А” looks like “A”"),
    ],
)
def test_bad_input_exits_with_2_and_prints_only_its_cause(clear, row, cause):
    status, output, errors = clear(f"{HEADER}A,A1,2026-10-20 10:00,2026-10-25,2,1,1\n{row}")
    assert (status, output) == (2, "")
    assert "offers: The table can't be read." in errors
    assert cause in errors


def test_a_missing_file_is_named(clear, tmp_path):
    status, _output, errors = clear(CASE / "offers.csv", tmp_path / "absent.csv")
    assert (status, errors.count("absent.csv")) == (2, 1)


def test_the_command_imports_neither_django_nor_a_workbook_library():
    files = ["--need", CASE / "need.csv", "--offers", CASE / "offers.csv"]
    command = [sys.executable, "-X", "importtime", "-m", "config.cli", "clear", *files]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert [name for name in ("numpy", "django", "calamine", "xlsxwriter") if name in imports] == ["numpy"]


def test_offers_for_other_days_are_one_sentence(clear):
    rows = "".join(
        f"A,A1,2026-10-20 10:00,2026-11-0{day},{hour},1,1\n" for day in (1, 2) for hour in range(1, 25)
    )
    status, _output, errors = clear(HEADER + rows)
    assert status == 2
    assert errors.splitlines()[1:] == [
        "  The offers are for 2026-11-01 to 2026-11-02, and the need lists none of those days."
    ]


def clear_within(megabytes, offers, **options):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes * 2**20,) * 2)

    command = [sys.executable, "-m", "config.cli", "clear", "--need", CASE / "need.csv", "--offers", offers]
    return subprocess.run(command, capture_output=True, check=False, preexec_fn=limit, **options)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a limit on memory")
def test_a_small_table_needs_little_memory_and_running_out_is_a_message(tmp_path):
    piped = clear_within(512, "/dev/stdin", input=(CASE / "offers.csv").read_bytes())
    assert (piped.returncode, piped.stdout) == (0, (CASE / "expected.csv").read_bytes())
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(600 * 2**20)
    refused = clear_within(256, tmp_path / "huge.csv")
    assert (refused.returncode, refused.stderr) == (
        2,
        b"rezerv clear: There is not enough memory to clear these tables.\n",
    )
