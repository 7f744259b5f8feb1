"""What a request gets when the platform itself fails."""

import sys

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from core.installation.breakdowns import breakdown
from core.installation.uptime import note_failure
from core.web.errors import bare_refusal, refusal_answer


def server_error(request: HttpRequest) -> HttpResponse:
    note_failure(sys.exception())
    if cause := breakdown(sys.exception()):
        return bare_refusal(request, cause)
    message = _("The platform failed to finish this request. Check whether it took effect, then try again.")
    return refusal_answer(request, 500, "server_error", message)
