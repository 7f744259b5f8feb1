from django.conf import settings
from django.http import Http404, HttpResponse, HttpResponseRedirect
from django.utils.http import url_has_allowed_host_and_scheme

from core.accounts.models import User
from core.accounts.roles import ANYONE
from core.web.access import Request, page


@page(ANYONE)
def choose(request: Request, code: str) -> HttpResponse:
    """A link rather than a form, so that public pages carry no CSRF token and are the same for everyone."""
    if code not in dict(settings.LANGUAGES):
        raise Http404
    target = request.GET.get("next", "/")
    response = HttpResponseRedirect(target if url_has_allowed_host_and_scheme(target, None) else "/")
    response.set_cookie(
        settings.LANGUAGE_COOKIE_NAME, code, max_age=settings.LANGUAGE_COOKIE_AGE, samesite="Lax"
    )
    if request.user.is_authenticated:
        User.objects.filter(pk=request.user.pk).update(language=code)
    return response
