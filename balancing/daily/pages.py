from django.http import HttpResponse
from django.utils.translation import gettext as _

from balancing.daily.forms import SettingsForm
from balancing.daily.services import save_settings
from balancing.parties.models import Market
from core.accounts.roles import Permission
from core.web.access import Request, page
from core.web.form_page import service_page


@page(Permission.ADMINISTER)
def settings_page(request: Request) -> HttpResponse:
    market = Market.objects.first()
    initial = vars(market) | {"bank_emails": "\n".join(market.bank_emails)} if market else {}
    title = _("The balancing market's settings")
    return service_page(
        request,
        SettingsForm,
        save_settings,
        back="balancing-board",
        title=title,
        submit=_("Save"),
        initial=initial,
    )
