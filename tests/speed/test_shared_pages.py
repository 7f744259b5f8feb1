"""The published results are rendered once for a crowd of visitors."""

import gzip
import time

import pytest

from core.web import public_pages
from tests.support.auctions import announced, offer, publish
from tests.support.cast import pages_as


@pytest.fixture
def auction(clock, officer, alpha, settings):
    settings.SHARED_PAGE_SECONDS = 3600
    auction = announced(officer)
    offer(auction, alpha, (1, 2500_00, 60))
    auction.url = f"/auctions/{auction.pk}/results/"
    return auction


def test_later_visitors_get_the_same_page_and_tag_without_a_query(
    auction, officer, django_assert_num_queries
):
    publish(auction, officer)
    first = pages_as().get(auction.url)
    with django_assert_num_queries(0):
        second = pages_as().get(auction.url)
        unchanged = pages_as().get(auction.url, headers={"If-None-Match": first["ETag"]})
    assert (second.content, dict(second.headers), unchanged.status_code) == (
        first.content,
        dict(first.headers),
        304,
    )


def test_a_browser_gets_the_kept_page_compressed(auction, officer):
    publish(auction, officer)
    plain, packed = (
        pages_as().get(auction.url, headers={"Accept-Encoding": each}) for each in ("", "br, gzip")
    )
    assert (packed["Content-Encoding"], gzip.decompress(packed.content)) == ("gzip", plain.content)


def test_results_show_as_soon_as_they_are_published(auction, officer):
    assert "2,500.00" not in pages_as().get(auction.url).text
    publish(auction, officer)
    assert "2,500.00" in pages_as().get(auction.url).text


def test_a_new_stage_shows_once_the_kept_page_has_run_out(auction, officer, clock, monkeypatch):
    publish(auction, officer)
    before = pages_as().get(auction.url)
    clock.move_to(auction.appeal_due_at)
    later = time.monotonic() + 3600
    monkeypatch.setattr(public_pages.time, "monotonic", lambda: later)
    after = pages_as().get(auction.url, headers={"If-None-Match": before["ETag"]})
    assert ("Results published" in before.text, "Results published" in after.text) == (True, False)
    assert after.status_code == 200


def test_each_language_and_version_has_its_own_page(auction, officer):
    publish(auction, officer)
    assert 'lang="en">' in pages_as().get(auction.url).text
    assert '<html lang="uk">' in pages_as().get(auction.url, headers={"Accept-Language": "uk"}).text
    assert pages_as().get(auction.url + "?version=2").status_code == 404


def test_nothing_passes_between_a_visitor_and_someone_signed_in(auction, officer, alpha):
    publish(auction, officer)
    readers = [alpha.admin, None, alpha.admin]
    assert ["Our awards" in pages_as(each).get(auction.url).text for each in readers] == [True, False, True]
