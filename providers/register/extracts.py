from datetime import datetime

from django.db import transaction

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.files.services import store_document
from core.installation.models import OperatorProfile
from core.pdf import render_pdf
from core.rules.trading_time import KYIV
from providers.register import events
from providers.register.entry import check_reserve_role, check_standing
from providers.register.models import LISTED, Extract, Provider
from providers.register.selectors import register_entries


def issue_extract(*, provider: Provider, actor: User, now: datetime) -> Extract:
    """What the Register says of the provider now, as a PDF. It is rendered before the transaction begins."""
    if actor.is_operator:
        require(actor, Permission.KEEP_REGISTER)
    else:
        require(actor, Permission.MANAGE_COMPANY, company_id=provider.pk)
    check_standing(provider, LISTED, clause="2.4")
    check_reserve_role(provider)
    number = f"{provider.edrpou}-{now.astimezone(KYIV):%Y%m%d-%H%M%S}"
    context = {
        "number": number,
        "now": now,
        "operator": OperatorProfile.load(),
        "provider": register_entries().get(pk=provider.pk),
        "history": provider.standing_changes.order_by("effective_at"),
    }
    content = render_pdf("providers/extract.html", context)
    with transaction.atomic():
        file = store_document(content, name=f"extract-{number}.pdf", company_id=provider.pk, now=now)
        record(events.EXTRACT_ISSUED, subject=provider, actor=actor, now=now, details={"number": number})
        return provider.extracts.create(number=number, file=file, issued_at=now)
