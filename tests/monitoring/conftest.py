import pytest

from config.cli import main
from tests.monitoring.cases import THURSDAY, Plant, Staff, hour_of
from tests.settlement.conftest import quick_pdfs as quick_pdfs
from tests.support.kept import kept
from tests.support.statements import settle as settle


@pytest.fixture
def monitor(tmp_path, capsys):
    """For 200 MW and 5 %, unless the options say otherwise. Gives the status, the rows and standard error."""

    def run(content, *options):
        file = tmp_path / "telemetry"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        status = main(["monitor", str(file), "--nominal-mw", "200", "--droop", "5", *map(str, options)])
        printed = capsys.readouterr()
        return status, printed.out.splitlines()[1:], printed.err

    return run


@pytest.fixture
@kept
def plant(clock, operator):
    clock.move_to(THURSDAY)
    return Plant(Staff())


@pytest.fixture
@kept
def judged(plant):
    """Of 15 January's hours 10, 11 and 12, each worth 12,000 UAH, the first is provided, the second fails and the third has no data."""
    plant.allot(10, 11, 12)
    plant.send(hour_of(10) + hour_of(11, follows=False))
    return plant
