from functools import partial

import pytest

from tests.faults.market import Auction, at_once, holding_up
from tests.support.processes import wait_for

pytestmark = [pytest.mark.processes, pytest.mark.services]

BIDDERS, EACH_AT_LEAST, EACH_AT_MOST = range(1, 12), 20, 2000
WAITING_FOR_A_LOCK = """
    SELECT 1 FROM pg_locks WHERE objsubid = 1 AND mode = 'ExclusiveLock' AND NOT granted
    AND (classid, objid) IN (SELECT classid, objid FROM pg_locks WHERE granted AND mode = 'ShareLock')
"""


def race_the_gate(cluster, background, *, seconds=3):
    """Eleven units send offers until they are refused, while a twelfth's hangs on the disk as the gate closes."""
    auction = Auction(cluster)

    def keep_bidding(unit):
        statuses = []
        while len(statuses) < EACH_AT_MOST and (len(statuses) < EACH_AT_LEAST or statuses[-1] == 200):
            statuses.append(auction.offer(unit).status)
        return statuses

    with holding_up(cluster, "auctions_offerversion", when="NEW.receipt->>'unit' = 'P0-0'") as is_hanging:
        assert auction.offer(1).status == 200
        auction.close_soon(seconds=seconds)
        straggler = background(auction.offer, 0)
        wait_for(lambda: is_hanging() or straggler.done(), "the straggler's offer")
        if was_in_time := not straggler.done():
            crowd = [background(keep_bidding, unit) for unit in BIDDERS]
            wait_for(
                lambda: auction.count_results() or cluster.postgres.sql(WAITING_FOR_A_LOCK), "the closing"
            )
    if not was_in_time:
        return race_the_gate(cluster, background, seconds=2 * seconds)

    assert straggler.result().status == 200
    for statuses in (bidder.result() for bidder in crowd):
        assert statuses == sorted(statuses)
        assert {200, *statuses} == {200, 409}
    auction.publish()
    return auction


def test_with_the_lock_off_the_race_loses_an_offer_that_has_a_receipt(cluster, background):
    sql = cluster.postgres.sql
    sql("CREATE FUNCTION public.pg_advisory_xact_lock_shared(bigint) RETURNS void LANGUAGE sql AS ''")
    try:
        auction = race_the_gate(cluster, background)
    finally:
        sql("DROP FUNCTION public.pg_advisory_xact_lock_shared(bigint)")
    assert "P0-0" in [receipt["unit"] for receipt in auction.lost_receipts()]


def test_hundreds_of_submissions_race_the_gate_and_every_receipt_counts(cluster, background):
    race_the_gate(cluster, background).assert_sound()


def test_two_beats_and_two_workers_clear_once_and_two_officers_publish_once(cluster, auction, background):
    second_beat = cluster.add("celery", "-A", "config", "beat").start()
    second_worker = cluster.add("celery", "-A", "config", "worker", "--concurrency=1").start()
    wait_for(second_worker.children, "the second worker")
    auction.close_soon()
    wait_for(auction.count_results, "the results")
    assert second_beat.is_running

    publish = partial(auction.as_officer, "POST", "results/publish/")
    with holding_up(cluster, "auctions_publication") as is_hanging:
        both = background(at_once, partial(publish, officer=0), partial(publish, officer=1))
        blocked = "SELECT 1 FROM pg_locks WHERE NOT granted HAVING count(*) >= 2"
        wait_for(lambda: is_hanging() and cluster.postgres.sql(blocked), "both officers")
    first, second = sorted(both.result(), key=lambda answer: answer.status)
    assert (first.status, second.status, second.json()["error"]["code"]) == (200, 409, "already_published")
    auction.assert_sound()
