import os
import signal
import subprocess
import sys

import pytest

from tests.faults.market import holding_up
from tests.support.cluster import ROOT
from tests.support.processes import wait_for

pytestmark = [pytest.mark.processes, pytest.mark.services]

PARTIES = 60
SEED = f"""
import pathlib, sys
from config.startup import load_django
load_django()
from tests.support.large_market import LargeMarket, long_months
[month] = long_months(1)
market = LargeMarket(month)
market.grow({PARTIES}, since=month.first_date)
for kind in ("contracts", "metering"):
    market.send(kind, market.write(kind, month, pathlib.Path(sys.argv[1], f"{{kind}}.csv")))
market.send_prices(month)
"""


def test_workers_killed_amid_the_monthly_reports_leave_each_party_exactly_one(cluster):
    def count(table):
        return cluster.sql(f"SELECT count(*), count(DISTINCT party_id) FROM balancing_{table}")[0]

    # By then a piece has written its bills and terms, and the other lane waits for it.
    with holding_up(cluster, "balancing_report") as is_hanging:
        command = [sys.executable, "-c", SEED, cluster.folder]
        subprocess.run(command, env=cluster.environment, cwd=ROOT, check=True)
        wait_for(is_hanging, "the first reports")
        for pid in cluster.worker.children():
            os.kill(pid, signal.SIGKILL)
    wait_for(lambda: not cluster.sql("SELECT 1 FROM core_piece WHERE ended_at IS NULL"), "the pieces")
    assert count("report") == count("bill") == (PARTIES, PARTIES)
    told = cluster.sql("SELECT count(*) FROM core_notice WHERE event = 'balancing.monthly_report'")
    assert told == [(PARTIES,)]
