"""PDF documents: Ukrainian, A4, and made from nothing but our own assets."""

import mimetypes
import threading
from collections.abc import Sequence
from datetime import UTC
from typing import Any, NamedTuple

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone, translation

from core.rules.printable import printable
from core.rules.refusals import Refusal

ASSET_ROOT = "https://assets.invalid/"

# Pango's font maps are not safe to use from several threads at once.
_rendering = threading.Lock()


class Embedded(NamedTuple):
    name: str
    content: bytes
    description: str


class PdfUnavailable(Refusal):
    status = 503


def render_pdf(template: str, context: dict[str, Any], *, embedded: Sequence[Embedded] = ()) -> bytes:
    """PDF/A-3b from a template that extends `pdf/base.html`. Call it outside a transaction where you can."""
    weasyprint = _import_weasyprint()

    class OwnAssets(weasyprint.urls.URLFetcher):  # type: ignore[name-defined]
        def fetch(self, url: str, headers: Any = None) -> Any:
            content_type = mimetypes.guess_type(url)[0] or "application/octet-stream"
            return weasyprint.urls.URLFetcherResponse(url, read_asset(url), {"Content-Type": content_type})

    with translation.override("uk"):
        html = printable(render_to_string(template, context))
    # WeasyPrint marks any time as UTC, and keeps our order in the name tree, which must be sorted.
    now = timezone.now().astimezone(UTC)
    attachments = [
        weasyprint.Attachment(
            string=file.content,
            name=file.name,
            description=printable(file.description),
            relationship="Data",
            created=now,
            modified=now,
        )
        for file in sorted(embedded, key=lambda file: file.name)
    ]
    with _rendering:
        fonts = weasyprint.text.fonts.FontConfiguration()
        document = weasyprint.HTML(string=html, base_url=ASSET_ROOT, url_fetcher=OwnAssets())
        return document.write_pdf(
            pdf_variant="pdf/a-3b", attachments=attachments, font_config=fonts, finisher=_associate_once
        )


def _associate_once(_document: Any, pdf: Any) -> None:
    """WeasyPrint lists each attachment twice among the document's associated files."""
    if associated := pdf.catalog.get("AF"):
        associated[:] = dict.fromkeys(associated)


def read_asset(url: str) -> bytes:
    path = (settings.STATIC_DIR / url.removeprefix(ASSET_ROOT)).resolve()
    if not url.startswith(ASSET_ROOT) or not path.is_relative_to(settings.STATIC_DIR):
        raise ValueError(f"A PDF may read only the platform's own assets, not {url}")
    return path.read_bytes()


def _import_weasyprint() -> Any:
    try:
        import weasyprint
    except OSError as error:
        message = translation.gettext(
            "PDF documents need Pango, which this server lacks. On Debian or Ubuntu, install "
            "libpango-1.0-0, libpangoft2-1.0-0 and libharfbuzz-subset0."
        )
        raise PdfUnavailable("pdf_unavailable", message) from error
    return weasyprint
