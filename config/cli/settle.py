"""rezerv settle: recalculate a decade from its statement, or from the act that carries one."""

import json
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from config.cli.files import read_file
from core.rules.embedded import is_pdf
from settlement.rules.calculation import calculate
from settlement.rules.documents import result_json, totals_json
from settlement.rules.reading import MAX_STATEMENT_BYTES, load_document, read_statement, stated_totals


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a statement (JSON) or an act (PDF)")
    parser.add_argument("--breakdown", action="store_true", help="add the formulas, days and hours")


def run(arguments: Namespace) -> int:
    content = read_file(arguments.file, max_bytes=MAX_STATEMENT_BYTES)
    document = load_document(content)
    calculation = calculate(read_statement(document))
    result = result_json(calculation, breakdown=arguments.breakdown)
    if corrected := stated_totals(document, "corrects"):
        result["difference"] = totals_json(calculation.totals.less(corrected))
    stated = stated_totals(document, "act") if is_pdf(content) else None
    sys.stdout.buffer.write(json.dumps(result, indent=1, ensure_ascii=False).encode() + b"\n")
    if stated and stated != calculation.totals:
        print(
            f"rezerv settle: the act states other totals: {json.dumps(totals_json(stated))}", file=sys.stderr
        )
        return 1
    return 0
