import re
from argparse import ArgumentParser, Namespace
from pathlib import Path

from auctions.rules import verification
from config.cli.files import read_file

MAX_RECORD_BYTES = 1024 * 2**20
MAX_SMALL_BYTES = 2**20


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("record", type=Path, metavar="FILE", help="the auction's public record")
    parser.add_argument(
        "--receipt",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="a receipt to look for; may repeat",
    )
    parser.add_argument(
        "--key",
        action="append",
        metavar="KEY",
        help="the operator's public key in hex, or its keys file; may repeat",
    )


def run(arguments: Namespace) -> int:
    content = read_file(arguments.record, max_bytes=MAX_RECORD_BYTES)
    record = verification.read_record(content, name=str(arguments.record))
    receipts = [
        verification.read_receipt(read_file(path, max_bytes=MAX_SMALL_BYTES), name=str(path))
        for path in arguments.receipt
    ]
    keys = arguments.key and [key for given in arguments.key for key in _keys(given)]
    report = verification.verify(record, receipts=receipts, keys=keys)
    print(report.subject)
    for mark, lines in (("ok", report.confirmed), ("note", report.notes), ("WRONG", report.problems)):
        for line in lines:
            print(f"{mark:6}{line}")
    print("The record does NOT verify." if report.problems else "The record verifies.")
    return 1 if report.problems else 0


def _keys(given: str) -> list[str]:
    if re.fullmatch(r"[0-9a-fA-F]{64}", given):
        return [given.lower()]
    return verification.read_keys(read_file(Path(given), max_bytes=MAX_SMALL_BYTES), name=given)
