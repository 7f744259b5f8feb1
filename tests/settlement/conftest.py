import pytest
from django.template.loader import render_to_string

from tests.settlement.flow import THURSDAY, Flow, award
from tests.support.cast import make_unit
from tests.support.kept import kept


@pytest.fixture
@kept
def flow(clock, officer, settler, alpha):
    """Alpha's decade on the morning after its end, with final awards and nothing else."""
    award(officer, alpha)
    clock.move_to(THURSDAY)
    return Flow(alpha, settler)


@pytest.fixture
def quick_pdfs(monkeypatch):
    """For tests of the workflow: the templates are filled, but not laid out, which takes half a second each."""

    def fill(template, context, *, embedded=()):
        return b"%PDF-" + render_to_string(template, context).encode()

    monkeypatch.setattr("billing.acts.documents.render_pdf", fill)
    monkeypatch.setattr("billing.invoices.services.render_pdf", fill)


@pytest.fixture
@kept
def ready(flow, quick_pdfs):
    return flow.complete()


@pytest.fixture
@kept
def blocks(clock, officer, settler, alpha):
    """A station of two blocks, of which BL1 won 100 MW in hour 1."""
    first = make_unit(alpha, "BL1", is_block=True)
    make_unit(alpha, "BL2", is_block=True, station=first.station)
    award(officer, alpha, (1, 1000_00, 100), unit=first)
    clock.move_to(THURSDAY)
    flow = Flow(alpha, settler)
    flow.station = first.station
    return flow
