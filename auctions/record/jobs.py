"""`rezerv verify` for uploaded files."""

from collections.abc import Sequence

from django.core.files import File

from auctions.rules import verification
from core.files.kinds import FileKind
from core.keys import keyring

RECORD_FILE = FileKind(("json",), 100)
RECEIPT_FILE = FileKind(("json", "pdf"), 1)


def check_uploads(record: File, receipts: Sequence[File]) -> verification.Report:
    RECORD_FILE.check(record)
    for receipt in receipts:
        RECEIPT_FILE.check(receipt)
    return verification.verify(
        verification.read_record(record.read(), name=record.name or ""),
        receipts=[verification.read_receipt(file.read(), name=file.name or "") for file in receipts],
        keys=keyring().public_keys,
    )
