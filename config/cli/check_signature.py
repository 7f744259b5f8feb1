import json
import logging
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from datetime import UTC, datetime
from pathlib import Path

from config.cli.files import read_file
from core.rules.refusals import BadInput
from core.rules.signatures.certificates import Certificate, read_certificates
from core.rules.signatures.check import check
from core.rules.signatures.hashes import Content
from core.rules.signatures.revocation import read_source
from core.rules.signatures.trust import Trust
from core.rules.trading_time import KYIV

MAX_BYTES = 64 * 2**20


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("signature", type=Path, metavar="FILE", help="CAdES, XAdES, PAdES or ASiC")
    parser.add_argument("--document", type=Path, metavar="FILE", help="what must have been signed")
    parser.add_argument(
        "--trust", type=Path, action="extend", nargs="+", required=True, metavar="FILE",
        help="a certificate or a bundle to trust; may repeat",
    )  # fmt: skip
    parser.add_argument(
        "--revocation", type=Path, action="extend", nargs="+", default=[], metavar="FILE",
        help="a revocation list or an OCSP answer; may repeat",
    )  # fmt: skip
    parser.add_argument(
        "--at", type=_instant, metavar="INSTANT",
        help="such as 2027-01-21T10:00Z; Kyiv time if it names no zone; default: now",
    )  # fmt: skip


def run(arguments: Namespace) -> int:
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    sources = [read_source(_read(path), name=str(path)) for path in arguments.revocation]
    report = check(
        _read(arguments.signature),
        document=Content(_read(arguments.document)) if arguments.document else None,
        trust=Trust(certificate for path in arguments.trust for certificate in _certificates(path)),
        at=arguments.at or datetime.now(UTC).replace(microsecond=0),
        lookup=lambda _issuer: sources,
    )
    is_unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    print(json.dumps(report.as_json(), indent=2, ensure_ascii=not is_unicode))
    for signer in report.signers:
        for problem in signer.problems:
            print(f"{signer.holder.name or 'Unknown signer'}: {problem.message}", file=sys.stderr)
    return 0 if report.is_valid else 1


def _read(path: Path) -> bytes:
    return read_file(path, max_bytes=MAX_BYTES)


def _certificates(path: Path) -> list[Certificate]:
    content = _read(path)
    try:
        return read_certificates(content)
    except BadInput as refusal:
        raise BadInput(refusal.code, f"{path}: {refusal.message}") from refusal


def _instant(text: str) -> datetime:
    try:
        instant = datetime.fromisoformat(text)
        return instant.replace(tzinfo=instant.tzinfo or KYIV).astimezone(UTC)
    except (ValueError, OverflowError):
        raise ArgumentTypeError(f"{text!r} is not an instant such as 2027-01-21T10:00Z") from None
