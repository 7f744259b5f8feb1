"""The default shape: one process with its timers, on SQLite."""

import resource
import signal

import pytest

from tests.faults.market import Auction
from tests.support.processes import wait_for

pytestmark = pytest.mark.processes


def test_every_receipt_outlives_a_kill_in_the_thick_of_bidding(machine, background):
    auction = Auction(machine)

    def keep_bidding(unit):
        return next(answer.status for answer in map(auction.offer, [unit] * 2000) if answer.status != 200)

    crowd = [background(keep_bidding, unit) for unit in range(4)]
    wait_for(lambda: len(auction.receipts) >= 20, "some receipts")
    machine.web.kill()
    assert [bidder.result() for bidder in crowd] == [None] * 4
    machine.start()
    # A bidder who got no answer sends again.
    assert [auction.offer(unit).status for unit in range(4)] == [200] * 4
    auction.close_and_publish()
    auction.assert_record_is_true()


def test_a_full_disk_refuses_an_offer_and_the_platform_recovers_by_itself(machine):
    auction = Auction(machine)
    usual = resource.prlimit(machine.web.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(machine.web.pid, resource.RLIMIT_FSIZE, (1, usual[1]))
    try:
        refusal = auction.offer()
    finally:
        resource.prlimit(machine.web.pid, resource.RLIMIT_FSIZE, usual)
    assert (refusal.status, refusal.json()["error"]["code"]) == (503, "disk_full")
    assert auction.offer().json()["serial"] == 1
    auction.close_and_publish()
    auction.assert_record_is_true()


def test_a_hanging_mail_server_holds_up_neither_a_gate_nor_ctrl_c(machine):
    machine.mail.is_slow = True
    auction = Auction(machine)
    assert auction.offer().status == 200
    wait_for(lambda: machine.mail.hanging, "a mail on its way")
    auction.close_and_publish()
    auction.assert_record_is_true()
    assert machine.web.stop(signal.SIGINT) == 0
    assert "Traceback" not in machine.logs
