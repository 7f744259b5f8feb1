import pytest

from auctions.appeals.models import Appeal
from config.demo.build import build_market
from core.files.models import StoredFile
from tests.support.cast import kyiv


@pytest.mark.django_db
def test_the_demo_has_appeals_and_envelopes_to_work_on_even_just_after_midnight(clock, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    clock.move_to(kyiv("2027-01-12 00:20"))
    auctions = build_market().auctions
    assert Appeal.objects.get(auction=auctions["published"]).answered_at is None
    assert Appeal.objects.get(auction=auctions["corrected"]).correction.version == 2
    assert [envelope.state for envelope in auctions["paper"].envelopes.all()] == [
        "opened",
        "opened",
        "sealed",
    ]
    assert not StoredFile.objects.filter(name__regex=r"-(announcement|opening|results|answer).*pdf").exists()
