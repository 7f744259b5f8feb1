"""A market on a cluster, driven from outside, and what must hold of it after any fault."""

import csv
import io
import json
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from itertools import count

from auctions.rules import verification
from tests.support.processes import wait_for

# The least that granian takes.
IDLE_THREAD_SECONDS = 5

_days, _prices = count(2), count(1000)


def now():
    return datetime.now(UTC)


class Auction:
    """Open until it is told to close. It remembers every receipt that a bidder was given."""

    def __init__(self, cluster, **details):
        self.cluster, self.web, self.units = cluster, cluster.web, cluster.cast["units"]
        self.day = (now().date() + timedelta(days=next(_days))).isoformat()
        self.receipts, self.prices = [], {}
        self.publishes_itself = details.get("publishes_itself", False)
        draft = {
            "title": "Reserve",
            "justification": "A cold spell",
            "gate_opens_at": (now() - timedelta(minutes=1)).isoformat(),
            "gate_closes_at": (now() + timedelta(hours=1)).isoformat(),
            "need": [{"date": self.day, "hour": 1, "volume_mw": 100}],
        }
        created = self.web.ask(
            "POST", "/api/v1/auctions/", draft | details, token=cluster.cast["officers"][0]
        )
        assert created.status == 201, created.body
        self.id = created.json()["id"]
        self.path = f"/api/v1/auctions/{self.id}/"
        assert self.as_officer("POST", "publish/").status == 200

    def as_officer(self, method, route="", body=None, *, officer=0):
        return self.web.ask(method, self.path + route, body, token=self.cluster.cast["officers"][officer])

    @property
    def status(self):
        return self.as_officer("GET").json()["status"]

    def offer(self, unit=0, *, price=None):
        """Each offer has a price of its own, so the results show which version counted."""
        code, token = self.units[unit]["code"], self.units[unit]["token"]
        price = price or f"{(kopecks := next(_prices)) // 100}.{kopecks % 100:02}"
        steps = [{"date": self.day, "hour": 1, "price": price, "volume_mw": 50}]
        answer = self.web.ask(
            "PUT", f"{self.path}offers/{code}/", {"fuel": "gas", "steps": steps}, token=token
        )
        if answer.status == 200:
            receipt = {name: value for name, value in answer.json().items() if name != "warnings"}
            self.receipts.append(receipt)
            self.prices[code, receipt["serial"]] = price
        return answer

    def close_soon(self, *, seconds=1):
        """Brings the closure forward. A loaded machine may miss the instant, and then gets a later one."""
        while True:
            self.closes_at = (now() + timedelta(seconds=seconds + 1)).replace(microsecond=0)
            times = dict.fromkeys(["gate_closes_at", "results_at"], self.closes_at.isoformat())
            answer = self.as_officer("POST", "amend/", {"reason": "Sooner", **times})
            if answer.status == 200:
                return
            assert b"would have closed already" in answer.body, answer.body
            seconds *= 2

    def wait_for_closure(self):
        wait_for(lambda: now() >= self.closes_at, "the gate's time")

    def publish(self):
        wait_for(lambda: self.as_officer("POST", "results/publish/").status == 200, "results to publish")

    def close_and_publish(self):
        self.close_soon()
        self.publish()

    def record(self):
        return self.web.ask("GET", self.path + "record/").json()

    def lost_receipts(self):
        listed = self.record()["closing"]["receipts"]
        return [receipt for receipt in self.receipts if receipt not in listed]

    def events(self):
        rows = self.cluster.postgres.sql("SELECT event FROM core_auditentry WHERE subject_id = %s", self.id)
        return [event for (event,) in rows]

    def count_results(self):
        return self.cluster.postgres.sql(
            "SELECT count(*) FROM auctions_result WHERE auction_id = %s", self.id
        )[0][0]

    def assert_record_is_true(self):
        """No receipted offer lost, no late one counted."""
        record = self.record()
        assert self.receipts
        assert self.lost_receipts() == []
        listed = record["closing"]["receipts"]
        assert max(datetime.fromisoformat(receipt["received_at"]) for receipt in listed) < self.closes_at
        checked = verification.read_record(json.dumps(record).encode(), name="record")
        assert verification.verify(checked, receipts=[], keys=None).problems == []
        rows = csv.DictReader(io.StringIO(self.web.ask("GET", self.path + "results.csv").body.decode()))
        last = {receipt["unit"]: receipt["serial"] for receipt in listed}
        expected = {unit: self.prices[unit, serial] for unit, serial in last.items()}
        assert {row["unit"]: row["price"] for row in rows} == expected

    def assert_sound(self):
        """That, and also one set of results and no notice lost."""
        self.assert_record_is_true()
        sql, events = self.cluster.postgres.sql, self.events()
        assert self.count_results() == 1
        assert [
            events.count(code) for code in ("auction.gate_closed", "offers.opened", "results.cleared")
        ] == [1] * 3
        told = dict(
            sql("SELECT event, count(*) FROM core_notice WHERE url LIKE %s GROUP BY 1", f"%{self.id}%")
        )
        providers, officers = {unit["token"] for unit in self.units}, self.cluster.cast["officers"]
        assert told["offer.received"] == len(self.receipts)
        assert told.get("results.cleared", 0) == (0 if self.publishes_itself else len(officers))
        assert told["results.published"] == len(providers)
        [(notices, mails)] = sql(
            "SELECT (SELECT count(*) FROM core_notice), array_agg(id::text) FROM core_mail"
        )
        assert len(mails) == notices
        wait_for(lambda: self.cluster.mail.delivered >= set(mails), "every notice's mail")


@contextmanager
def holding_up(cluster, table, *, when="true"):
    """Inserts into the table hang, as on a slow disk. Gives a test of whether one is hanging now."""
    postgres = cluster.postgres
    postgres.sql(
        f"CREATE TRIGGER hold BEFORE INSERT ON {table} FOR EACH ROW WHEN ({when}) EXECUTE FUNCTION hold()"
    )
    try:
        with postgres.connect() as holder:
            holder.execute("SELECT pg_advisory_lock(7, 7)")
            yield lambda: postgres.sql("SELECT pid FROM pg_locks WHERE objsubid = 2 AND NOT granted")
    finally:
        postgres.start().sql(f"DROP TRIGGER hold ON {table}")


def at_once(*calls):
    line = threading.Barrier(len(calls))

    def run(call):
        line.wait()
        return call()

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(run, calls))
