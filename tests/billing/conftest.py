from tests.billing.market_kind import market_kind  # noqa: F401
from tests.settlement.conftest import flow, quick_pdfs, ready  # noqa: F401
