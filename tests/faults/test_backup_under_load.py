"""A backup made while offers pour in is of one instant: each offer in it has its entry, and each entry its offer."""

import threading

import pytest

from tests.faults.market import Auction
from tests.operations.stored_copy import back_up, restore
from tests.support.cluster import Cluster
from tests.support.processes import wait_for

pytestmark = pytest.mark.processes


@pytest.mark.parametrize("shape", ["machine", pytest.param("cluster", marks=pytest.mark.services)])
def test_a_backup_made_during_bidding_restores_whole(shape, request, background, tmp_path):
    source = request.getfixturevalue(shape)
    auction, is_done = Auction(source), threading.Event()

    def keep_bidding():
        return {auction.offer().status for _ in range(5000) if not is_done.wait(0.02)}

    bidder = background(keep_bidding)
    try:
        before = wait_for(lambda: len(auction.receipts), "a receipt")
        copy = back_up(source, tmp_path / "copy")
    finally:
        is_done.set()
    assert bidder.result() == {200}

    storage = {"REZERV_STORAGE_OPTIONS": f'{{"location": "{tmp_path / "files"}"}}'}
    with Cluster(
        services=False, REZERV_STORAGE="django.core.files.storage.FileSystemStorage", **storage
    ) as target:
        done = restore(target, copy)
        assert (done.returncode, done.stderr) == (0, "")
        [(offers,)] = target.sql("SELECT count(*) FROM auctions_offerversion")
        assert offers >= before
        for table in ("core_auditentry", "core_notice"):
            assert target.sql(f"SELECT count(*) FROM {table} WHERE event = 'offer.received'") == [(offers,)]
