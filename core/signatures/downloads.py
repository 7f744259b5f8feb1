"""A report as files."""

import json
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from django.utils import timezone

from core.files.models import StoredFile
from core.files.services import issue_once
from core.installation.models import OperatorProfile
from core.pdf import render_pdf
from core.rules.signatures.report import Report
from core.signatures.enquiries import OUTCOMES
from core.signatures.exhibits import read_exhibits
from core.signatures.models import CheckReport


def report_json(report: Report) -> bytes:
    return json.dumps(report.as_json(), ensure_ascii=False, indent=2).encode()


def report_context(kept: CheckReport) -> dict[str, object]:
    enquiries = [(each["address"], OUTCOMES[each["outcome"]]) for each in kept.enquiries]
    return {"kept": kept, "report": kept.report, "enquiries": enquiries}


def report_pdf(kept: CheckReport) -> StoredFile:
    def render() -> bytes:
        return render_pdf(
            "signatures/report_pdf.html", report_context(kept) | {"operator": OperatorProfile.load()}
        )

    return issue_once(
        f"signature-report-{kept.pk}.pdf", render, now=timezone.now(), company_id=kept.file.company_id
    )


def evidence_zip(kept: CheckReport) -> bytes:
    """All that `rezerv check-signature` needs to come to the same verdict."""
    anchors = kept.report.trusted
    with ZipFile(packed := BytesIO(), "w", ZIP_DEFLATED) as archive:
        archive.writestr("report.json", report_json(kept.report))
        archive.writestr(f"signature/{kept.file.name}", kept.file.read())
        archive.writestr(f"document/{kept.document.name}", kept.document.read())
        for name, content in read_exhibits(kept.report.evidence).items():
            folder = (
                "trusted" if name in anchors else "certificates" if name.endswith(".cer") else "revocation"
            )
            archive.writestr(f"{folder}/{name}", content)
    return packed.getvalue()
