"""A full data set as a backup, with its throwaway keys, and the checks that it must pass once restored.

`python -m tests.operations.stored_copy` stores this version's, beside the list of what it offers to programs.
Those of released versions stay for good.
"""

import shutil
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

from config.cli import main
from tests.support.cluster import ROOT, Cluster

STORED = Path(__file__).parent / "stored"
VERSIONS = sorted({version("rezerv"), *(folder.name for folder in STORED.glob("*"))})
OPEN = "from config.startup import open_installation; open_installation()"
BUILD_DEMO = f"""
{OPEN}
from config.demo.build import build_market
from core.audit.chain import chain_entries
build_market()
chain_entries()
"""
LIST_OFFERED = """
from config.startup import load_django
load_django()
from tests.operations.offered import offered
print(*offered(), sep="\\n")
"""


def fill(installation):
    environment = installation.environment | {"REZERV_DEMO": "1"}
    subprocess.run([sys.executable, "-c", BUILD_DEMO], env=environment, cwd=ROOT, check=True)


def back_up(installation, folder):
    folder.mkdir(parents=True)
    done = installation.rezerv("backup", folder / "backup.zip", "--keys", folder / "keyring.json")
    assert done.returncode == 0, done.stderr
    return folder


def restore(installation, folder, **settings):
    return installation.rezerv(
        "restore", folder / "backup.zip", "--keys", folder / "keyring.json", **settings
    )


def assert_records_and_acts_verify(installation):
    """With the offline commands, on the files that the restored rows name."""
    files = "SELECT file.content FROM core_storedfile file JOIN {} ON file.id = {}"
    for command, table, column in [
        ("verify", "auctions_disclosure", "record_id"),
        ("settle", "billing_issuedact", "pdf_id"),
    ]:
        names = installation.sql(files.format(table, column))
        assert len(names) >= 2
        for (name,) in names:
            assert main([command, str(installation.data_dir / "files" / name)]) == 0


if __name__ == "__main__":
    with Cluster(services=False) as source:
        fill(source)
        shutil.rmtree(STORED / version("rezerv"), ignore_errors=True)
        folder = back_up(source, STORED / version("rezerv"))
        lines = subprocess.check_output(
            [sys.executable, "-c", LIST_OFFERED], env=source.environment, cwd=ROOT
        )
        (folder / "offered.txt").write_bytes(lines)
        print(folder)
