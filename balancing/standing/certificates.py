"""The daily certificate for the authorised banks (1.7.2, 1.7.5)."""

from datetime import datetime, time

from django.db.models import QuerySet

from balancing.escrow.positions import load_escrows
from balancing.parties.models import Market, Party, Side
from balancing.rules.terms import on_clock
from balancing.standing import events
from balancing.standing.following import Check
from balancing.standing.models import Certificate, Episode
from core.accounts.roles import Permission
from core.accounts.selectors import staff_with
from core.audit.services import record
from core.deadlines import services as deadlines
from core.files.models import StoredFile
from core.files.services import issue_once
from core.installation.models import OperatorProfile
from core.notices.services import send_letter
from core.pdf import render_pdf
from core.rules.trading_time import kyiv_date

DUE_BY = time(10, 30)


def open_episodes() -> QuerySet[Episode]:
    rows = Episode.objects.filter(ended_at=None).select_related("party__provider")
    return rows.order_by("party__provider__name", "party__role")


def issue_certificate(market: Market, *, now: datetime) -> None:
    """A supplier may be in pre-default as a BSP, but the sum is always its overdue imbalance debt."""
    today, check = kyiv_date(now), Check(market, now)
    episodes = open_episodes().filter(party__provider__balancing_parties__is_supplier=True).distinct()
    companies = {
        each.party.provider: each for each in sorted(episodes, key=lambda each: bool(each.default_at))
    }
    if not companies or Certificate.objects.filter(date=today).exists():
        return
    groups = {each.provider_id: each for each in Party.objects.filter(provider__in=companies, role=Side.BRP)}
    escrows = load_escrows([each.pk for each in groups.values()], now=now)
    lines = [
        {
            "name": company.name,
            "short_name": groups.get(company.pk, episode.party).short_name or company.name,
            "code": company.edrpou,
            "status": episode.status.value,
            "overdue": check.overdue(escrows[groups[company.pk].pk]) if company.pk in groups else 0,
        }
        for company, episode in sorted(companies.items(), key=lambda pair: pair[0].name)
    ]
    certificate = Certificate.objects.create(
        date=today, issued_at=now, lines=lines, sent_to=market.bank_emails
    )
    context = {"certificate": certificate, "operator": OperatorProfile.load()}
    for address in market.bank_emails:
        send_letter(
            "balancing/mail/certificate.txt",
            context,
            to=address,
            language="uk",
            is_confidential=False,
            now=now,
        )
    officers = () if market.bank_emails else staff_with(Permission.SETTLE)
    record(events.CERTIFICATE, subject=certificate, actor=None, now=now, notify=officers)
    if not market.bank_emails:
        deadlines.start(events.SEND_CERTIFICATE, subject=certificate, due_at=on_clock(today, DUE_BY), now=now)


def certificate_pdf(certificate: Certificate, *, now: datetime) -> StoredFile:
    context = {"certificate": certificate, "operator": OperatorProfile.load()}
    name = f"certificate-for-banks-{certificate.date}.pdf"
    return issue_once(name, lambda: render_pdf("balancing/pdf/certificate.html", context), now=now)
