import csv
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import IntegrityError, connection, transaction

from core.accounts.models import Company
from core.audit import chain
from core.audit.chain import chain_entries, verify
from core.audit.models import AuditEntry, AuditLink
from core.audit.services import record
from core.db.append_only import drop_triggers
from core.people.events import ROLE_CHANGED
from tests.support.cast import MONDAY, api_as, pages_as

pytestmark = pytest.mark.both_databases


@transaction.atomic
def write(reason="", *, name="Альфа", now=MONDAY):
    details = {"b": [1, None], 2: "ї", 10: True}
    record(ROLE_CHANGED, subject=Company(name=name), actor=None, now=now, reason=reason, details=details)
    return AuditEntry.objects.latest("id")


@pytest.fixture
def entries(db):
    """Four chained entries, in the hands of someone who can switch the database's triggers off."""
    drop_triggers()
    written = [write(str(number)) for number in range(4)]
    chain_entries()
    return written


def faults(**options):
    return [(fault.code, fault.message) for fault in verify(**options).faults]


def test_an_untouched_log_is_intact_and_still_holds_an_earlier_head(entries, monkeypatch):
    monkeypatch.setattr(chain, "BATCH", 2)
    noted = str(verify().head)
    for _ in range(3):
        write()
    assert (verify().waiting, faults()) == (3, [])
    chain_entries()
    chain_entries()
    verdict = verify(noted_head=noted)
    assert (verdict.chained, verdict.waiting, verdict.faults) == (7, 0, [])


@pytest.mark.parametrize(
    "change",
    [
        {"at": MONDAY - timedelta(microseconds=1)},
        {"event": "account.created"},
        {"actor_label": "Someone"},
        {"subject_id": "1"},
        {"subject_label": "Beta"},
        {"reason": "Another"},
        {"details": {}},
    ],
)
def test_a_changed_entry_is_named(entries, change):
    AuditEntry.objects.filter(pk=entries[1].pk).update(**change)
    assert faults() == [("changed", f"Entry {entries[1].pk}, or its place in the chain, was changed.")]


def test_a_removed_entry_is_found_with_or_without_its_link(entries):
    AuditEntry.objects.filter(pk=entries[1].pk).delete()
    assert faults() == [("removed", f"Entry {entries[1].pk} was removed.")]
    AuditLink.objects.filter(number=2).delete()
    assert faults() == [("removed", f"The chain has lost what came before entry {entries[2].pk}.")]


def test_closing_the_gap_in_the_chain_does_not_hide_a_removal(entries):
    AuditEntry.objects.filter(pk=entries[2].pk).delete()
    AuditLink.objects.filter(number=3).delete()
    AuditLink.objects.filter(number=4).update(number=3)
    assert [code for code, _ in faults()] == ["changed"]


@pytest.mark.parametrize("reason", ["0", "made up"], ids=["an exact copy", "a new one"])
def test_an_inserted_entry_is_found_before_and_after_the_timer_chains_it(entries, reason):
    planted = entries[0]
    planted.pk, planted.reason = None, reason
    planted.save()
    expected = [
        ("inserted", f"Entry {planted.pk} is not as the platform wrote it: it was inserted or altered.")
    ]
    assert faults() == expected
    chain_entries()
    assert faults() == expected


def test_only_a_noted_head_shows_that_the_end_was_cut_off_and_written_anew(entries, auditor):
    chain_entries()
    client = api_as(auditor)
    noted = client.get("/api/v1/audit/verification/").json()["head"]
    AuditLink.objects.filter(number__gte=4).delete()
    AuditEntry.objects.filter(pk=entries[3].pk).delete()
    chain_entries()
    assert faults() == []
    verdict = client.get("/api/v1/audit/verification/", {"head": noted}).json()
    assert (verdict["is_intact"], verdict["faults"][0]["code"]) == (False, "head_missing")
    assert "tampered with" in pages_as(auditor).get("/audit/verify/", {"head": noted}).text


def test_a_mistyped_head_is_bad_input_and_no_accusation(auditor):
    response = pages_as(auditor).get("/audit/verify/", {"head": "12:abc"})
    assert (response.status_code, "tampered" in response.text) == (400, False)


def test_the_database_refuses_to_change_the_chain(auditor):
    chain_entries()
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        AuditLink.objects.update(digest="")


@pytest.mark.services
@pytest.mark.parametrize("is_long_overtaken", [False, True])
def test_an_open_transaction_holds_up_no_writer_and_is_chained_once_it_commits(
    transactional_db, monkeypatch, is_long_overtaken
):
    monkeypatch.setattr(chain, "LOOK_BACK", 1 if is_long_overtaken else 10)

    def overtake():
        write("quick")
        chain_entries()
        connection.close()

    with ThreadPoolExecutor() as pool, transaction.atomic():
        write("slow")
        pool.submit(overtake).result(timeout=30)
    chain_entries(from_start=is_long_overtaken)
    assert [link.entry.reason for link in AuditLink.objects.order_by("number")] == ["quick", "slow"]
    assert faults() == []


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ({"text": "АЛЬФ"}, ["early (1)"]),
        ({"text": "(1"}, ["early (1)"]),
        ({"event": "account.role_changed"}, ["late", "early (1)"]),
        ({"since": "2027-01-11", "until": "2027-01-11"}, ["early (1)"]),
        ({"since": "2027-01-12", "until": "9999-12-31"}, ["late"]),
    ],
)
def test_the_auditor_searches_by_text_event_and_kyiv_day(auditor, query, found):
    write("early (1)")
    write("late", name="Beta", now=MONDAY + timedelta(hours=14))
    assert [row["reason"] for row in api_as(auditor).get("/api/v1/audit/", query).json()["results"]] == found


def test_the_export_has_the_search_with_its_links_and_no_formula(auditor):
    write("=1+1")
    chain_entries()
    content = pages_as(auditor).get("/audit/", {"text": "альфа", "export": "csv"}).getvalue()
    [row] = csv.DictReader(content.decode("utf-8-sig").splitlines())
    assert (row["at"], row["subject"], row["reason"]) == ("2027-01-11T10:00:00+02:00", "Альфа", "'=1+1")
    assert f"{row['link_number']}:{row['link_digest']}" == str(verify().head)
    assert api_as(auditor).get("/api/v1/audit/log.csv", {"text": "альфа"}).getvalue() == content
