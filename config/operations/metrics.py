"""Figures for Prometheus, read from the database, so every web process gives the same.

None of them moves when somebody bids. That is why there are no counts of requests or of audit entries.
"""

import hmac
from collections.abc import Iterator
from datetime import datetime

from django.conf import settings
from django.db.models import Count, Min, Q, Sum
from django.db.models.expressions import F
from django.http import HttpResponse
from django.utils import timezone
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, generate_latest
from prometheus_client.core import GaugeMetricFamily as Gauge
from prometheus_client.registry import Collector

from auctions.details.events import SEND_OFFERS
from core.accounts.roles import ANYONE
from core.deadlines.models import Deadline
from core.deadlines.term import Term
from core.installation.clock import drift_from_database
from core.installation.models import Installation, Outage
from core.notices.models import Mail
from core.web.access import Request, page

_TELLS_OF_BIDDING = (
    Q(event__startswith="offer.") | Q(event__startswith="envelope.") | Q(event__startswith=SEND_OFFERS.code)
)


@page(ANYONE, methods=("GET", "HEAD"))
def metrics(request: Request) -> HttpResponse:
    if not _may_read(request):
        message = (
            "Metrics are for the bearer of REZERV_METRICS_TOKEN or, where it isn't set, for this machine.\n"
        )
        return HttpResponse(message, status=403, content_type="text/plain")
    registry = CollectorRegistry()
    registry.register(_Figures())
    headers = {"Cache-Control": "no-store"}
    return HttpResponse(generate_latest(registry), content_type=CONTENT_TYPE_LATEST, headers=headers)


def _may_read(request: Request) -> bool:
    if settings.METRICS_TOKEN:
        given = request.headers.get("Authorization", "")
        return hmac.compare_digest(given.encode(), f"Bearer {settings.METRICS_TOKEN}".encode())
    return request.META["REMOTE_ADDR"] in ("127.0.0.1", "::1") and "X-Forwarded-For" not in request.headers


class _Figures(Collector):
    def collect(self) -> Iterator[Gauge]:
        now = timezone.now()
        yield from _timers(now)
        yield from _outbox(now)
        yield _overdue_terms(now)
        down = Outage.objects.aggregate(time=Sum(F("ended_at") - F("started_at")))["time"]
        yield Gauge(
            "rezerv_outage_seconds", "All recorded outages together.", down.total_seconds() if down else 0
        )
        yield Gauge("rezerv_clock_drift_seconds", "This clock less the database's.", drift_from_database())


def _age(instant: datetime | None, now: datetime) -> float:
    return max((now - instant).total_seconds(), 0) if instant else 0


def _timers(now: datetime) -> Iterator[Gauge]:
    due = Deadline.objects.filter(fire_at__lte=now).exclude(term_code=SEND_OFFERS.code)
    found = due.aggregate(oldest=Min("fire_at"), failing=Count("retry_at"))
    swept_at = Installation.objects.values_list("swept_at", flat=True).first()
    yield Gauge(
        "rezerv_timer_lag_seconds", "How long the oldest due timer has waited.", _age(found["oldest"], now)
    )
    yield Gauge("rezerv_timers_failing", "Timers that failed and will be tried again.", found["failing"])
    yield Gauge(
        "rezerv_last_sweep_timestamp_seconds",
        "When a worker last began a sweep; 0 if never.",
        swept_at.timestamp() if swept_at else 0,
    )


def _outbox(now: datetime) -> Iterator[Gauge]:
    waiting = Mail.objects.filter(next_attempt_at__isnull=False).exclude(_TELLS_OF_BIDDING)
    found = waiting.aggregate(count=Count("id"), oldest=Min("created_at"))
    yield Gauge("rezerv_outbox_mails", "Mail not yet sent, apart from mail about offers.", found["count"])
    yield Gauge(
        "rezerv_outbox_oldest_seconds", "The age of the oldest such mail.", _age(found["oldest"], now)
    )


def _overdue_terms(now: datetime) -> Gauge:
    gauge = Gauge("rezerv_overdue_terms", "Tasks past their term and not yet done.", labels=["term"])
    overdue = Deadline.objects.filter(state=Deadline.State.RUNNING, due_at__lte=now)
    counts = dict(overdue.values_list("term_code").annotate(Count("id")))
    for code, term in sorted(Term.known.items()):
        if term.permission and not term.lapses:
            gauge.add_metric([code], counts.get(code, 0))
    return gauge
