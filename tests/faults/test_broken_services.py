from contextlib import suppress

import pytest

from tests.faults.market import Auction, holding_up
from tests.support.processes import wait_for

pytestmark = [pytest.mark.processes, pytest.mark.services]


def fill(disk):
    with suppress(OSError), (disk / "filler").open("wb", buffering=0) as filler:
        for _ in range(4096):
            filler.write(bytes(4096))
    return disk / "filler"


def test_bidding_goes_on_without_redis_and_timers_resume_when_it_is_back_or_emptied(cluster, auction):
    cluster.redis.kill()
    assert (auction.offer(0).status, cluster.web.ask("GET", "/readyz").status) == (200, 200)
    auction.close_soon()
    auction.wait_for_closure()
    assert auction.offer(1).json()["error"]["code"] == "gate_closed"
    assert auction.count_results() == 0
    cluster.redis.start()
    wait_for(auction.count_results, "the clearing")

    cluster.redis.ask("FLUSHALL")
    auction.publish()
    auction.assert_sound()


def test_postgresql_crashes_in_mid_submission_and_in_mid_clearing(cluster, auction, background):
    with holding_up(cluster, "core_notice") as is_hanging:
        cut_off = background(auction.offer, 0)
        wait_for(is_hanging, "the submission")
        cluster.postgres.kill()
        for answer in (cut_off.result(), auction.offer(1)):
            assert (answer.status, answer.json()["error"]["code"]) == (503, "database_unavailable")
            assert answer.headers["retry-after"] == "2"
        page = cluster.web.ask("GET", "/auctions/", language="uk")
        assert (page.status, "База даних не відповідає" in page.body.decode()) == (503, True)
        assert [cluster.web.ask("GET", probe).status for probe in ("/healthz", "/readyz")] == [503, 503]
    assert auction.offer(0).json()["serial"] == 1

    with holding_up(cluster, "auctions_result") as is_hanging:
        auction.close_soon()
        wait_for(is_hanging, "the clearing")
        cluster.postgres.kill()
    auction.publish()
    auction.assert_sound()


def test_mail_waits_for_a_server_that_is_down(cluster, auction):
    cluster.mail.stop()
    auction.close_and_publish()
    wait_for(
        lambda: cluster.postgres.sql("SELECT 1 FROM core_mail WHERE last_error LIKE '%refused%'"), "a try"
    )
    cluster.mail.start()
    auction.assert_sound()


def test_neither_a_hanging_mail_server_nor_a_hanging_clearing_holds_up_another_gate(cluster, auction):
    cluster.mail.is_slow = True
    other = Auction(cluster)
    assert other.offer().status == 200
    wait_for(lambda: cluster.mail.hanging, "a mail on its way")
    with holding_up(cluster, "auctions_result", when=f"NEW.auction_id = '{auction.id}'") as is_hanging:
        auction.close_soon()
        wait_for(is_hanging, "the clearing")
        other.close_and_publish()
        assert auction.count_results() == 0
    cluster.mail.start()
    auction.publish()
    auction.assert_sound()
    other.assert_sound()


def test_a_full_disk_under_the_files_refuses_publishing_and_leaves_no_part(cluster, auction, small_disk):
    auction.close_soon()
    wait_for(auction.count_results, "the results")
    disk = small_disk(cluster.data_dir / "files")
    filler = fill(disk)
    refusal = auction.as_officer("POST", "results/publish/")
    assert (refusal.status, refusal.json()["error"]["code"], auction.status) == (503, "disk_full", "closed")
    assert [path for path in disk.rglob("*") if path.is_file()] == [filler]
    filler.unlink()
    auction.publish()
    auction.assert_sound()


def test_a_full_disk_under_the_database_refuses_offers_and_counts_as_an_outage(cluster, auction, small_disk):
    sql, disk = cluster.postgres.sql, small_disk(cluster.folder / "tablespace")
    cluster.postgres.give(disk)
    sql(f"CREATE TABLESPACE small LOCATION '{disk}'")
    sql("ALTER TABLE auctions_offerversion SET TABLESPACE small")
    filler = fill(disk)
    try:
        refusal = next(answer for answer in map(auction.offer, [0] * 500) if answer.status != 200)
        assert (refusal.status, refusal.json()["error"]["code"]) == (503, "disk_full")
        wait_for(lambda: sql("SELECT 1 FROM core_outage WHERE ended_at = started_at + '10 s'"), "the outage")
    finally:
        filler.unlink()
        sql("ALTER TABLE auctions_offerversion SET TABLESPACE pg_default")
        sql("DROP TABLESPACE small")
    assert auction.offer(0).status == 200
    auction.close_and_publish()
    auction.assert_sound()


def test_a_database_error_that_quotes_an_offer_leaves_none_of_it_in_the_logs(cluster, auction):
    sql, secret = cluster.postgres.sql, auction.units[0]["token"]
    sql("CREATE FUNCTION blurt() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''price 1987.65''; END'")
    sql("CREATE TRIGGER blurt BEFORE INSERT ON auctions_offerversion FOR EACH ROW EXECUTE FUNCTION blurt()")
    try:
        assert auction.offer(0, price="1987.65").json()["error"]["code"] == "server_error"
    finally:
        sql("DROP FUNCTION blurt() CASCADE")
    assert '"cause": "P0001"' in cluster.logs
    assert [text for text in ("1987.65", secret, "P0-0", "Traceback") if text in cluster.logs] == []
