"""The planted price again, with real processes: their disk, their logs, their broker and a backup."""

from datetime import timedelta
from email.utils import parsedate_to_datetime

import pytest

from tests.guards.bodies import offer_json
from tests.guards.search import files_in, places_of
from tests.support.cluster import Cluster
from tests.support.processes import wait_for

pytestmark = pytest.mark.processes

PRICE, IN_THE_TITLE = "1234.57", "1357.91"


def auction_from(now):
    day = (now + timedelta(days=5)).date()
    return day, {
        "title": f"Up to {IN_THE_TITLE}",
        "justification": "A cold spell",
        "gate_opens_at": now.isoformat(),
        "gate_closes_at": (now + timedelta(hours=1)).isoformat(),
        "need": [{"date": str(day), "hour": 1, "volume_mw": 100}],
    }


@pytest.mark.parametrize("services", [False, pytest.param(True, marks=pytest.mark.services)])
def test_a_sealed_price_is_in_no_file_log_or_backup_where_a_public_figure_is_found(services):
    with Cluster(services=services, web_processes=1) as cluster:
        cast, ask = cluster.start().seed(providers=1), cluster.web.ask
        officer, [unit] = cast["officers"][0], cast["units"]
        day, details = auction_from(parsedate_to_datetime(ask("GET", "/healthz").headers["date"]))
        auction = f"/api/v1/auctions/{ask('POST', '/api/v1/auctions/', details, token=officer).json()['id']}/"
        assert ask("POST", f"{auction}publish/", token=officer).status == 200
        for volume_mw, status in [(60, 200), (999, 400)]:
            body = offer_json(day, PRICE, volume_mw)
            assert ask("PUT", f"{auction}offers/{unit['code']}/", body, token=unit["token"]).status == status
        counts = "SELECT (SELECT count(*) FROM core_auditentry) = (SELECT count(*) FROM core_auditlink)"
        wait_for(lambda: cluster.sql(counts)[0][0], "the timers to come round")
        done = cluster.rezerv("backup", cluster.folder / "backup.zip", "--keys", cluster.folder / "keys.json")
        assert done.returncode == 0, done.stderr
        if services:
            cluster.redis.ask("SAVE")
        cluster.web.kill()
        # PostgreSQL's own files are left out: the backup has its every row.
        paths = [path for path in files_in(cluster.folder) if "postgres" not in path.parts]
        contents = [(path.name, path.read_bytes()) for path in paths]
    assert "backup.zip" in places_of(IN_THE_TITLE, contents)
    assert places_of(PRICE, contents) == []
