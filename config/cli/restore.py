import os
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from config.startup import explained


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="an archive from `rezerv backup`")
    parser.add_argument(
        "--keys", type=Path, metavar="FILE", help="its keyring, unless that is in place already"
    )


def run(arguments: Namespace) -> int:
    from config.operations.archive import read_manifest

    manifest = read_manifest(arguments.file)
    # A demo's backup can only ever become a demo.
    os.environ["REZERV_DEMO"] = "1" if manifest["is_demo"] else "0"

    with explained():
        from django.conf import settings
        from django.utils import timezone

        from config.operations import integrity, opening
        from config.operations.restore import load_backup
        from core.installation.services import note_restore

        load_backup(arguments.file, manifest, keys_path=arguments.keys)
        print(f"Restored the backup of {manifest['made_at']}, with the data folder {settings.DATA_DIR}.")
        opening.open_or_create()
        note_restore(made_at=manifest["made_at"], now=timezone.now())
        problems = list(integrity.problems())

    for problem in problems:
        print(f"rezerv restore: {problem}", file=sys.stderr)
    print("It does NOT verify." if problems else "The audit chain, the files and the offers verify.")
    return 1 if problems else 0
