import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from config.startup import explained
from core.rules.refusals import BadInput


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the archive to write; it holds no keys")
    parser.add_argument("--keys", type=Path, metavar="FILE", help="also copy the keyring here, to keep apart")


def run(arguments: Namespace) -> int:
    targets = [path for path in (arguments.file, arguments.keys) if path]
    for path in targets:
        if path.exists():
            raise BadInput("file_exists", f"{path} exists already, and a backup never overwrites.")
        if not path.parent.is_dir():
            raise BadInput("no_folder", f"There is no folder {path.parent}.")
    if len({path.resolve() for path in targets}) < len(targets):
        raise BadInput("same_file", "The keys must go to another file than the archive.")

    with explained():
        from django.conf import settings
        from django.utils import timezone

        from config.operations.backup import write_backup
        from core.keys import keyring

        manifest = write_backup(arguments.file, now=timezone.now())
        if arguments.keys:
            keyring().save(arguments.keys)

    rows = sum(table["rows"] for table in manifest["tables"].values())
    print(
        f"Wrote {rows} rows and {len(manifest['sha256']) - len(manifest['tables'])} files to {arguments.file}."
    )
    print(
        f"It can't be restored without the keys in {arguments.keys or settings.KEYRING_PATH}. Keep them apart."
    )
    for name in manifest["missing_files"]:
        print(
            f"rezerv backup: the file {name} is missing from the storage, and so from the backup.",
            file=sys.stderr,
        )
    return 1 if manifest["missing_files"] else 0
