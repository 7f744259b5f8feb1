from django.http import FileResponse
from drf_spectacular.utils import extend_schema

from billing.cases.filters import PeriodQuery, in_view
from billing.journal.files import download_journal
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.media import FILE


class JournalEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    extension = "csv"

    @extend_schema(parameters=[PeriodQuery], responses=FILE)
    def get(self, request: ApiRequest) -> FileResponse:
        """Every document and payment of a period, in the format `rezerv-journal/1`."""
        return download_journal(self.extension, **in_view(request.user, self.parse_query(PeriodQuery)))
