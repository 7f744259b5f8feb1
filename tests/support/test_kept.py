"""A copy must be as good as the first, whatever an earlier test did to its own."""

import pytest
from django.core.files.storage import default_storage
from django.utils import timezone

from auctions.offers.opening import public_offers
from core.files.models import StoredFile
from tests.support.auctions import announced, offer, publish
from tests.support.kept import kept

built = []


@pytest.fixture
@kept
def published(clock, officer, alpha):
    auction = announced(officer)
    offer(auction, alpha, (1, 2000_00, 60))
    publish(auction, officer)
    clock.move_to(auction.gate_closes_at)
    built.append(auction.pk)
    alpha.auction, auction.winner = auction, alpha
    return auction


@pytest.fixture
def renamed(alpha):
    alpha.name = "Renamed"
    alpha.save()


@pytest.mark.parametrize("turn", range(3))
def test_each_test_gets_the_rows_files_time_and_objects_untouched(published, alpha, turn):
    assert (published.winner is alpha, alpha.auction is published) == (True, True)
    assert (timezone.now(), published.title) == (published.gate_closes_at, "Reserve for Friday")
    assert type(published).objects.get().title == "Reserve for Friday"
    assert list(public_offers(published.pk)) == ["A1"]
    names = StoredFile.objects.values_list("content", flat=True)
    assert {default_storage.exists(name) for name in names} == {True}

    published.title = "Spoilt"
    published.save()
    default_storage.delete(names[0])


@pytest.mark.parametrize("turn", range(2))
def test_after_a_fixture_that_wrote_rows_of_its_own_nothing_is_copied(renamed, published, turn):
    assert built.pop() == published.pk
    assert published.offer_versions.get().unit.provider.name == "Renamed"
