import json
import shutil
import zipfile
from datetime import UTC, datetime

import pytest

from core.keys import Keyring
from tests.operations.stored_copy import OPEN, assert_records_and_acts_verify, back_up, fill, restore
from tests.support.cluster import Cluster
from tests.support.processes import wait_for

pytestmark = pytest.mark.processes

AN_INSTANT = datetime(2027, 10, 31, 0, 30, 0, 123456, tzinfo=UTC)


@pytest.fixture(scope="module")
def copy():
    """Of the demo market, with one library's tables a migration behind."""
    with Cluster(services=False) as source:
        fill(source)
        source.sql(f"UPDATE core_user SET last_login = '{AN_INSTANT:%Y-%m-%d %H:%M:%S.%f}'")
        assert source.rezerv("manage", "migrate", "mfa", "0001").returncode == 0
        yield back_up(source, source.folder / "copy")


def contents(folder):
    with zipfile.ZipFile(folder / "backup.zip") as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rows(folder):
    """By table, without the entry that a restore adds."""
    members = contents(folder)
    return {
        table: sorted(
            json.dumps(dict(zip(entry["columns"], json.loads(line), strict=True)), sort_keys=True)
            for line in members[f"tables/{table}.jsonl"].splitlines()
            if b"installation.restored" not in line
        )
        for table, entry in json.loads(members["manifest.json"])["tables"].items()
    }


def changed(copy, folder, members):
    folder.mkdir()
    shutil.copy(copy / "keyring.json", folder)
    with zipfile.ZipFile(folder / "backup.zip", "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return folder


def assert_untouched(installation):
    installation.data_dir.mkdir(exist_ok=True)
    assert installation.sql("SELECT name FROM sqlite_master") == []
    kept = [path for folder in ("files", "keys") for path in (installation.data_dir / folder).rglob("*")]
    assert [path for path in kept if path.is_file()] == []


def test_a_backup_holds_no_key(copy):
    keys, everything = Keyring.read(copy / "keyring.json"), b"".join(contents(copy).values())
    secrets = [keys.django_secret, keys.mac_key, *keys.sealing_keys, *keys.signing_keys]
    assert [secret for secret in secrets if secret.encode() in everything] == []


def test_an_older_backup_is_restored_migrated_and_never_restored_over(copy, new_installation):
    target = new_installation()
    done = restore(target, copy)
    assert (done.returncode, done.stderr) == (0, "")
    assert_records_and_acts_verify(target)
    migrations = json.loads(contents(copy)["manifest.json"])["migrations"]
    assert [name for app, name in migrations if app == "mfa"] == ["0001_initial"]
    assert target.sql("SELECT 1 FROM django_migrations WHERE app = 'mfa' AND name LIKE '0003_%'")
    with pytest.raises(Exception, match="append-only"):
        target.sql("DELETE FROM auctions_offerversion")

    again = restore(target, copy)
    assert (again.returncode, "isn't empty" in again.stderr) == (2, True)
    assert rows(back_up(target, target.folder / "again")) == rows(copy)


@pytest.mark.services
def test_a_backup_moves_from_sqlite_to_postgresql_where_the_demo_and_celery_run_on(copy, new_installation):
    target = new_installation(services=True)
    target.sql("CREATE TABLE strangers (id int)")
    assert "isn't empty (strangers)" in restore(target, copy).stderr
    target.sql("DROP TABLE strangers")
    assert target.rezerv("manage", "shell", "-v0", "-c", OPEN, REZERV_DEMO="1").returncode == 0
    assert "Move them away" in restore(target, copy).stderr
    shutil.rmtree(target.data_dir / "keys")
    done = restore(target, copy)
    assert (done.returncode, done.stderr) == (0, "")
    assert_records_and_acts_verify(target)
    assert target.sql("SELECT DISTINCT last_login FROM core_user") == [(AN_INSTANT,)]
    assert target.sql("SELECT event FROM core_auditentry ORDER BY id DESC LIMIT 1") == [
        ("installation.restored",)
    ]
    assert rows(back_up(target, target.folder / "again")) == rows(copy)

    target.add("celery", "-A", "config", "worker", "--concurrency=1").launch()
    target.beat.launch()
    demo = target.add("rezerv", "demo", kind=type(target.web)).start()
    assert demo.ask("GET", "/api/v1/auctions/").json()["results"]
    wait_for(lambda: target.sql("SELECT swept_at FROM core_installation")[0][0], "a sweep")


def test_a_restore_that_fails_at_its_last_file_leaves_nothing(copy, new_installation):
    target = new_installation()
    obstacle = target.data_dir / max(name for name in contents(copy) if name.startswith("files/"))
    obstacle.parent.mkdir(parents=True)
    obstacle.write_text("somebody else's")
    done = restore(target, copy)
    assert (done.returncode, "another file" in done.stderr, obstacle.read_text()) == (
        2,
        True,
        "somebody else's",
    )
    obstacle.unlink()
    assert_untouched(target)


@pytest.mark.parametrize(
    ("member", "old", "new", "message"),
    [
        ("tables/core_user.jsonl", b"auditor", b"administrator", "tables/core_user.jsonl was changed"),
        ("manifest.json", b'"is_demo": true', b'"is_demo": false', "manifest.json was changed"),
        ("manifest.json", b"rezerv-backup/1", b"rezerv-backup/2", "this version reads rezerv-backup/1"),
        ("manifest.json", b'"keyring_fingerprint": "', b'"keyring_fingerprint": "0', "are not this backup's"),
    ],
)
def test_a_changed_backup_is_refused(copy, new_installation, member, old, new, message):
    target, members = new_installation(), contents(copy)
    members[member] = members[member].replace(old, new)
    done = restore(target, changed(copy, target.folder / "changed", members))
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr
    assert_untouched(target)


def test_a_cut_backup_or_one_without_its_keys_is_refused(copy, new_installation):
    target = new_installation()
    (target.folder / "cut.zip").write_bytes((copy / "backup.zip").read_bytes()[:-100])
    assert "is damaged" in target.rezerv("restore", "cut.zip").stderr
    assert "Name its keyring with --keys" in target.rezerv("restore", copy / "backup.zip").stderr
    assert_untouched(target)


def test_nothing_is_backed_up_from_an_empty_folder_or_over_a_file(copy, new_installation):
    empty = new_installation()
    assert "no installation here" in empty.rezerv("backup", "new.zip").stderr
    assert "never overwrites" in empty.rezerv("backup", copy / "backup.zip").stderr
    assert list(empty.folder.glob("*new.zip*")) == []
