import pytest
import time_machine
import weasyprint
from django.conf import settings
from django.utils import translation

from tests.guards.market import NOW
from tests.guards.visitors import Visitors, undone
from tests.guards.world import World
from tests.support.pdfs import unformatted_pdfs


@pytest.fixture(scope="package")
def pdf_maker():
    """Gives the real maker, while PDFs aren't laid out."""
    real = weasyprint.HTML
    with unformatted_pdfs():
        yield real


@pytest.fixture(scope="package")
def world(django_db_setup, django_db_blocker, pdf_maker):
    """Built once, in a transaction that is never committed."""
    with (
        django_db_blocker.unblock(),
        time_machine.travel(NOW, tick=False),
        pytest.MonkeyPatch.context() as patch,
        undone(),
    ):
        patch.setattr(settings, "API_REQUESTS_PER_SECOND", 0)
        with translation.override("en"):
            world = World()
        world.visitors = Visitors(world.people)
        yield world
