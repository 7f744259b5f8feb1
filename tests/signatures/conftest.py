from tests.settlement.conftest import flow, quick_pdfs, ready

__all__ = ["flow", "quick_pdfs", "ready"]
