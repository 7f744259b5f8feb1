import pytest

from tests.curtailment.cases import JUNE, SUNDAY, Producer, Staff
from tests.settlement.conftest import quick_pdfs as quick_pdfs
from tests.support.kept import kept
from tests.support.statements import settle as settle


@pytest.fixture
@kept
def sunny(operator, clock):
    clock.move_to(SUNDAY)
    return Producer(Staff())


@pytest.fixture
@kept
def metered(sunny, clock):
    """On 2 June, with Sunday's two commands and their metering."""
    sunny.commands = sunny.order()
    clock.move_to(JUNE)
    sunny.meter()
    return sunny
