import os
import signal
from datetime import timedelta
from functools import partial

import pytest

from tests.faults.market import Auction, holding_up, now
from tests.support.processes import wait_for

pytestmark = [pytest.mark.processes, pytest.mark.services]


def test_web_processes_killed_in_mid_submission_save_nothing_and_are_replaced(cluster, auction, background):
    # The submission holds its locks by then, and is writing its rows.
    with holding_up(cluster, "core_notice") as is_hanging:
        cut_off = background(auction.offer, 0)
        wait_for(is_hanging, "the submission")
        for pid in cluster.web.children():
            os.kill(pid, signal.SIGKILL)
        assert cut_off.result().status is None
    wait_for(cluster.web.is_healthy, "new web processes")
    assert auction.offer(0).json()["serial"] == 1
    auction.close_and_publish()
    auction.assert_sound()


def test_a_clearing_is_picked_up_after_its_process_then_worker_and_beat_are_killed(cluster, auction):
    with holding_up(cluster, "auctions_result") as is_hanging:
        auction.close_soon()
        first = wait_for(is_hanging, "the clearing")
        for pid in cluster.worker.children():
            os.kill(pid, signal.SIGKILL)
        wait_for(lambda: is_hanging() not in ([], first), "the worker's new process to clear")
        cluster.worker.kill()
        cluster.beat.kill()
    assert (auction.count_results(), auction.status, auction.offer(1).status) == (0, "closed", 409)
    cluster.start()
    auction.publish()
    auction.assert_sound()


def test_a_document_is_made_once_though_its_worker_is_killed_as_it_stores_it(cluster):
    days = [(now().date() + timedelta(days=ahead)).isoformat() for ahead in range(2, 10)]
    need = [{"date": day, "hour": hour, "volume_mw": 100} for day in days for hour in range(1, 24)]
    url = Auction(cluster, need=need).path + "announcement.pdf"
    count_files = partial(cluster.postgres.sql, "SELECT count(*) FROM core_storedfile")
    [(before,)] = count_files()
    with holding_up(cluster, "core_storedfile") as is_hanging:
        assert cluster.web.ask("GET", url).status == 202
        wait_for(is_hanging, "the document")
        cluster.worker.kill()
    assert cluster.web.ask("GET", url).json()["state"] == "running"
    cluster.start()
    wait_for(lambda: cluster.web.ask("GET", url).body.startswith(b"%PDF"), "the second attempt")
    assert count_files() == [(before + 1,)]


def test_offers_are_taken_while_worker_and_beat_die_and_their_mail_still_goes(cluster, auction, background):
    cluster.mail.is_slow = True
    assert auction.offer(1).status == 200
    wait_for(lambda: cluster.mail.hanging, "a mail on its way")
    with holding_up(cluster, "auctions_offerversion") as is_hanging:
        in_flight = background(auction.offer, 0)
        wait_for(is_hanging, "the submission")
        cluster.worker.kill()
        cluster.beat.kill()
    assert in_flight.result().status == 200
    cluster.mail.start()
    cluster.start()
    auction.close_and_publish()
    auction.assert_sound()


def closing_without_web(cluster, *, seconds=2):
    """Only the web processes go down, so the worker clears before anything has noticed the outage."""
    auction = Auction(cluster, publishes_itself=True)
    assert auction.offer().status == 200
    auction.close_soon(seconds=seconds)
    cluster.web.kill()
    return auction if now() < auction.closes_at else closing_without_web(cluster.start(), seconds=2 * seconds)


def test_results_of_a_gate_that_closed_in_an_outage_wait_for_the_officer(cluster):
    sql = cluster.postgres.sql
    # An earlier test may have left the platform counted as down.
    wait_for(lambda: not sql("SELECT 1 FROM core_outage WHERE ended_at > now()"), "the last outage's end")
    punctual = Auction(cluster, publishes_itself=True)
    assert punctual.offer().status == 200
    punctual.close_soon()
    wait_for(lambda: sql("SELECT 1 FROM core_installation WHERE alive_at > %s", punctual.closes_at), "a beat")

    stricken = closing_without_web(cluster)
    timers = "SELECT 1 FROM core_deadline WHERE subject_id = %s AND fire_at IS NOT NULL"
    wait_for(lambda: not sql(timers, stricken.id), "the time for publishing")
    cluster.start()

    assert (punctual.status, stricken.status) == ("results_published", "closed")
    assert sql("SELECT 1 FROM core_outage WHERE %s BETWEEN started_at AND ended_at", stricken.closes_at)
    notices = cluster.web.ask("GET", "/api/v1/notices/", token=cluster.cast["officers"][0]).json()["results"]
    assert [each["event"] for each in notices if stricken.id in each["url"]].count("results.outage") == 1
    assert b"The platform was down from" in cluster.web.ask("GET", f"/auctions/{stricken.id}/").body
    punctual.assert_sound()
    assert "results.outage" not in punctual.events()
    assert stricken.as_officer("POST", "cancel/", {"reason": "An outage"}).json()["status"] == "cancelled"
    assert cluster.web.ask("GET", stricken.path + "results.csv").status == 409
