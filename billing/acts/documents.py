"""The files of an act: its PDF, and the statement and workbook that the PDF carries. A refusal's PDF."""

import json
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any, NamedTuple

from django.utils import translation

from billing.acts.models import Act, IssuedAct
from billing.cases.kinds import Figures
from billing.cases.models import Case
from billing.rules.unit_price import unit_price
from billing.rules.words import sum_in_words
from core.pdf import Embedded, render_pdf
from core.rules.statements import STATEMENT_FILE_NAME
from core.rules.totals import totals_json


class ActFiles(NamedTuple):
    pdf: bytes
    statement: bytes
    workbook: bytes


def compared_lines(case: Case, act: IssuedAct) -> list[dict[str, Any]]:
    """Each line of the act or of the one that it corrects: before, now, and the change."""

    def by_key(lines: Iterable[dict[str, Any]]) -> dict[tuple[str, str], dict[str, Any]]:
        return {(line["unit"], case.kind.qualifier(line)): line for line in lines}

    before, now, rows = by_key(act.corrects.lines if act.corrects else ()), by_key(act.lines), []
    for key, line in sorted((before | now).items()):
        row = {"unit": line["unit"], "name": line["name"], "qualifier": key[1]}
        for figure in ("delivered", "amount"):
            old, new = (lines[key][figure] if key in lines else 0 for lines in (before, now))
            row |= {figure: new, f"{figure}_before": old, f"{figure}_change": new - old}
        rows.append(row | {"price": unit_price(row["amount"], row["delivered"])})
    return rows


def frame_of(case: Case, act: IssuedAct) -> dict[str, Any]:
    """What every document about an act shows."""
    return {**act.parties, "act": act, "case": case, "wording": case.kind.wording}


def in_words(gross: int, vat: int) -> dict[str, Any]:
    sums = {"gross": abs(gross), "vat": abs(vat)}
    return sums | {f"{name}_words": sum_in_words(kopecks) for name, kopecks in sums.items()}


@translation.override("uk")
def render_act(case: Case, act: IssuedAct, figures: Figures) -> ActFiles:
    papers, change = case.kind.papers(act, figures), act.difference
    document = {**papers.statement, "act": _heading(act)}
    if act.corrects:
        document["corrects"] = _heading(act.corrects)
    statement = json.dumps(document, ensure_ascii=False, separators=(",", ":")).encode()
    context = frame_of(case, act) | {
        "rows": compared_lines(case, act),
        "sum": in_words(change.gross, change.vat),
    }
    embedded = [
        Embedded(STATEMENT_FILE_NAME, statement, "Вихідні дані для перерахунку"),
        Embedded(case.kind.wording.workbook_name, papers.workbook, case.kind.wording.workbook.capitalize()),
    ]
    pdf = render_pdf(papers.template, {**context, **papers.context}, embedded=embedded)
    return ActFiles(pdf, statement, papers.workbook)


def _heading(act: IssuedAct) -> dict[str, str]:
    return {"number": act.number, "date": act.date.isoformat(), **totals_json(act.totals)}


def render_refusal(act: Act, defects: Sequence[str], *, by_operator: bool, day: date) -> bytes:
    facts = {"defects": defects, "by_operator": by_operator, "day": day}
    return render_pdf("billing/pdf/refusal.html", frame_of(act.case, act.issued) | facts)


def file_stem(act: IssuedAct) -> str:
    return f"act-{act.number.replace('/', '-')}"
