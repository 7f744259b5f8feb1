import pytest

from tests.bank.desk import Desk
from tests.settlement.conftest import flow, quick_pdfs, ready  # noqa: F401
from tests.settlement.flow import THURSDAY, Flow
from tests.support.auctions import DAY, announced, finalise, offer
from tests.support.kept import kept


@pytest.fixture
@kept
def billed(ready):  # noqa: F811
    ready.bill()
    return ready


@pytest.fixture
def desk(billed):
    """Alpha's act is signed and invoiced, so GROSS is payable."""
    desk = Desk(billed)
    [desk.act] = billed.account.acts
    desk.purpose = f"Оплата за актом № {desk.act.issued.number}"
    return desk


@pytest.fixture
def two(clock, officer, settler, alpha, beta, quick_pdfs):  # noqa: F811
    """The same, and Beta's flow, in which 10 MWh are payable."""
    auction = announced(officer)
    offer(auction, alpha, (1, 2000_00, 90), (2, 2000_00, 25))
    offer(auction, beta, (1, 2000_00, 10))
    finalise(auction, officer)
    clock.move_to(THURSDAY)
    first, second = Flow(alpha, settler).complete(), Flow(beta, settler)
    second.inputs_for("B1", [(DAY, 1, 10)])
    first.bill()
    second.bill()
    return Desk(first), second
