import pytest

from tests.billing.market_kind import Month, market_kind  # noqa: F401
from tests.settlement.conftest import flow, quick_pdfs, ready  # noqa: F401
from tests.support.kept import kept


@pytest.fixture
@kept
def billed(ready):  # noqa: F811
    """Alpha's act of 21 January is signed and invoiced. It is late from 29 January."""
    ready.bill()
    return ready


@pytest.fixture
def month(billed, market_kind, quick_pdfs):  # noqa: F811
    """Alpha also owes 1,200.00 for December, by an act of 21 January that is late from the 26th."""
    month = Month(billed.provider, billed.settler)
    month.sign(1000_00)
    return month
