"""What `rezerv serve` and its fellows do at their start, as an operator sees it."""

import fcntl
import re
import shutil
import signal
from datetime import UTC, datetime, timedelta

import pytest

from config.operations.opening import SCHEMA_LOCK
from core.keys import Keyring
from tests.support.cluster import Cluster
from tests.support.processes import reserve_port, wait_for

pytestmark = pytest.mark.processes


@pytest.fixture(scope="module")
def first_start():
    with Cluster(services=False, REZERV_SMPT_URL="smtp://127.0.0.1") as installation:
        installation.start()
        installation.officer = installation.rezerv("create-officer", "--email", "chief@example.test")
        installation.second_server = installation.rezerv("serve", "--port", installation.web.port)
        installation.exit_status = installation.web.stop(signal.SIGTERM)
        yield installation


@pytest.fixture
def used(first_start, new_installation):
    installation = new_installation()
    shutil.copytree(first_start.data_dir, installation.data_dir)
    installation.keyring = installation.data_dir / "keys" / "keyring.json"
    return installation


def refusal(installation, command="serve", **settings):
    done = installation.rezerv(command, *(["--port", reserve_port()] * (command != "worker")), **settings)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False), done.stderr
    return done.stderr


def test_serve_says_how_to_make_the_first_officer_and_stops_cleanly(first_start):
    assert "rezerv create-officer --email" in first_start.web.output
    assert re.search(r"chief@example.test is now an administrator.*\n +\S{20}\n", first_start.officer.stdout)
    assert first_start.sql("SELECT email, role FROM core_user") == [("chief@example.test", "administrator")]
    assert (first_start.second_server.returncode, "--port" in first_start.second_server.stderr) == (2, True)
    assert first_start.exit_status == 0
    assert sorted(path.name for path in first_start.folder.iterdir()) == ["0.log", "data"]


def test_a_misspelt_setting_is_pointed_out(first_start):
    assert "REZERV_SMPT_URL is not a setting. Did you mean REZERV_SMTP_URL?" in first_start.web.output


def test_a_storage_without_the_databases_files_is_explained(used):
    store = "from core.files.services import *; store_document(b'%PDF-', name='act.pdf', now=datetime.now().astimezone())"
    assert used.rezerv("manage", "shell", "-c", store).returncode == 0
    shutil.rmtree(used.data_dir / "files")
    assert "The file storage lacks this database's files" in refusal(used)


def test_missing_keys_are_explained_and_not_made_afresh(used):
    used.keyring.unlink()
    assert f"keys are missing from {used.keyring}" in refusal(used)
    used.rezerv("manage", "check")
    assert not used.keyring.exists()


def test_other_keys_and_keys_from_before_a_rotation_are_explained(used):
    Keyring.open_or_create(used.folder / "other.json")
    assert "are not this database's" in refusal(used, REZERV_KEYRING=used.folder / "other.json")
    shutil.copy(used.keyring, used.folder / "old.json")
    assert used.rezerv("rotate-keys").returncode == 0
    assert "from before the last" in refusal(used, REZERV_KEYRING=used.folder / "old.json")


def test_the_demo_takes_neither_a_real_database_nor_a_real_folder(used):
    mark = (used.data_dir / "installation.json").rename(used.folder / "mark")
    assert "never mix" in refusal(used, "demo")
    # As when the real database is PostgreSQL, and the demo is started without DATABASE_URL.
    mark.rename(used.data_dir / "installation.json")
    (used.data_dir / "rezerv.sqlite3").unlink()
    assert "never mix" in refusal(used, "demo")
    assert not (used.data_dir / "rezerv.sqlite3").exists()


def test_a_clock_that_went_backwards_stops_the_start_until_it_is_vouched_for(used):
    used.sql(
        f"UPDATE core_installation SET alive_at = '{datetime.now(UTC) + timedelta(days=1):%Y-%m-%d %H:%M}'"
    )
    assert "The clock has gone backwards" in refusal(used)
    used.environment["REZERV_TRUST_CLOCK"] = "1"
    assert used.start().web.ask("GET", "/readyz").json()["checks"]["clock"]


def test_a_server_starts_again_while_a_backup_is_being_made(used):
    with (used.data_dir / f"{SCHEMA_LOCK}.lock").open("a") as held_by_backup:
        fcntl.flock(held_by_backup, fcntl.LOCK_EX)
        assert used.start().web.is_healthy()


def test_a_database_from_a_newer_version_is_left_alone(used):
    used.sql(
        "INSERT INTO django_migrations (app, name, applied) VALUES ('core', '9999_future', '2030-01-01')"
    )
    assert "newer Rezerv, with the migration core.9999_future" in refusal(used)


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("DATABASE_URL", "mysql://127.0.0.1/rezerv", "DATABASE_URL must start with postgres://"),
        ("DATABASE_URL", "postgres://user:hush/hush@127.0.0.1/rezerv", "percent-encode"),
        ("DATABASE_URL", "postgres://127.0.0.1", "DATABASE_URL names no database"),
        (
            "DATABASE_URL",
            "postgres://user:hush@127.0.0.1:{closed}/rezerv",
            "Connection refused. Check DATABASE_URL",
        ),
        ("REZERV_URL", "https://", "REZERV_URL names no host"),
        ("REZERV_MAIL_FROM", "nobody", "REZERV_MAIL_FROM must be an email address"),
        ("REZERV_LOG_LEVEL", "loud", "one of: info, warning, error"),
        ("REZERV_STORAGE_OPTIONS", "hush", "must be a JSON object"),
        ("REZERV_STORAGE", "no.such.Storage", "Check REZERV_STORAGE"),
    ],
)
def test_a_wrong_setting_is_named_without_its_secret(used, name, value, message):
    said = refusal(used, **{name: value.format(closed=reserve_port())})
    assert (message in said, "hush" in said) == (True, False), said


def test_a_worker_says_that_it_needs_redis(used):
    assert "Set REDIS_URL first" in refusal(used, "worker")


@pytest.mark.services
def test_everything_starts_at_once_on_an_empty_database_and_stops_cleanly(new_installation):
    cluster = new_installation(services=True)
    second_web = cluster.add("rezerv", "serve", "--processes=1", kind=type(cluster.web))
    cluster.add("celery", "-A", "config", "worker", "--concurrency=1")
    cluster.add("celery", "-A", "config", "beat")
    for process in [each.launch() for each in cluster.processes]:
        process.start()
    wait_for(lambda: cluster.sql("SELECT swept_at FROM core_installation")[0][0], "a sweep")
    wait_for(
        lambda: all(each.children() for each in cluster.processes if "worker" in each.command), "workers"
    )
    assert cluster.sql("SELECT count(*) FROM django_migrations GROUP BY app, name HAVING count(*) > 1") == []
    assert '"level": "error"' not in cluster.logs

    cluster.sql("ALTER DATABASE postgres SET search_path = public, pg_catalog")
    cluster.sql("CREATE FUNCTION clock_timestamp() RETURNS timestamptz RETURN now() + interval '1 hour'")
    assert "s behind the database's" in refusal(cluster)

    assert second_web.stop(signal.SIGINT) == 0
    assert [process.stop() for process in cluster.processes if process is not second_web] == [0] * 5
