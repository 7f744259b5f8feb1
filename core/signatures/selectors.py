from uuid import UUID

from django.http import Http404
from django.shortcuts import get_object_or_404

from core.accounts.models import User
from core.signatures.models import CheckReport, TrustedAuthority


def report_for(user: User, report_id: UUID) -> CheckReport:
    report = get_object_or_404(CheckReport.objects.select_related("file", "document"), pk=report_id)
    if not user.is_party(report.file.company_id):
        raise Http404
    return report


def authorities(*, search: str = "") -> list[TrustedAuthority]:
    """SQLite's own search ignores the case of Latin letters only."""
    wanted, rows = search.strip().casefold(), TrustedAuthority.objects.defer("certificate")
    return [row for row in rows if wanted in row.name.casefold() or row.fingerprint.startswith(wanted)]
