"""Probes, metrics and logs."""

import json
import logging
import os
from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import IntegrityError, connection, transaction
from django.test import RequestFactory
from django.urls import resolve
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from config.operations.logs import JsonFormatter
from core.deadlines.sweep import sweep
from core.installation.models import Installation
from core.notices.models import Mail
from tests.support.auctions import announced, offer
from tests.support.cast import pages_as


def figures():
    """Without the drift, since a stopped clock drifts from PostgreSQL's."""
    families = text_string_to_metric_families(pages_as().get("/metrics").text)
    samples = [sample for family in families for sample in family.samples if "drift" not in sample.name]
    return {" ".join([sample.name, *sample.labels.values()]): sample.value for sample in samples}


def test_readiness_names_what_is_wrong(db):
    assert pages_as().get("/readyz").status_code == 503
    Installation.objects.create(is_demo=False, alive_at=timezone.now() + timedelta(seconds=1))
    assert pages_as().get("/readyz").status_code == 200
    for seconds, failing in [(600, "writes"), (-600, "clock")]:
        Installation.objects.update(alive_at=timezone.now() - timedelta(seconds=seconds))
        answer = pages_as().get("/readyz")
        assert (answer.status_code, answer.json()["checks"][failing]) == (503, False)


@pytest.mark.parametrize("host", ["web-1.internal:8000", "10.0.0.7:8000", "[fd00::7]", "rezerv_web_1"])
def test_a_probe_may_call_the_machine_by_any_name_and_nobody_else_may(db, host):
    Installation.objects.create(is_demo=False, alive_at=timezone.now() + timedelta(seconds=1))
    paths = ["/healthz", "/readyz", "/metrics", "/", "/api/v1/time/"]
    assert [pages_as().get(path, HTTP_HOST=host).status_code for path in paths] == [200, 200, 200, 400, 400]


def test_metrics_show_timer_lag_waiting_mail_and_overdue_terms(clock, officer, alpha):
    auction = announced(officer)
    sweep(now=auction.gate_closes_at - timedelta(seconds=1))
    clock.move_to(auction.gate_closes_at + timedelta(seconds=7))
    late = figures()
    assert (late["rezerv_timer_lag_seconds"], late["rezerv_outbox_oldest_seconds"]) == (7, 2 * 3600 + 7)
    assert late["rezerv_overdue_terms auction.publish_results"] == 0
    clock.move_to(auction.results_at)
    sweep(now=auction.results_at)
    swept = figures()
    assert (swept["rezerv_timer_lag_seconds"], swept["rezerv_overdue_terms auction.publish_results"]) == (
        0,
        1,
    )


def test_no_metric_moves_when_somebody_bids(clock, officer, alpha):
    auction = announced(officer)
    before, mails = figures(), Mail.objects.count()
    offer(auction, alpha, (1, 2500_00, 50))
    assert Mail.objects.count() > mails
    assert figures() == before


def test_metrics_are_for_this_machine_or_else_for_the_token(db, settings):
    def status(**request):
        return pages_as().get("/metrics", **request).status_code

    assert [status(), status(REMOTE_ADDR="192.0.2.1"), status(HTTP_X_FORWARDED_FOR="127.0.0.1")] == [
        200,
        403,
        403,
    ]
    settings.METRICS_TOKEN = "sesame"
    assert [status(), status(HTTP_AUTHORIZATION="Bearer sésame")] == [403, 403]
    assert status(REMOTE_ADDR="192.0.2.1", HTTP_AUTHORIZATION="Bearer sesame") == 200


def test_a_file_is_flushed_with_its_folder_before_it_counts_as_saved(monkeypatch):
    flushed = []
    monkeypatch.setattr(os, "fsync", lambda descriptor: flushed.append(os.fstat(descriptor).st_ino))
    path = default_storage.path(default_storage.save("ab/flushed", ContentFile(b"act")))
    assert flushed[:2] == [os.stat(path).st_ino, os.stat(os.path.dirname(path)).st_ino]


def line(logger, message, *values, error=None, **extra):
    caught = error and (type(error), error, error.__traceback__)
    record = logging.getLogger(logger).makeRecord(
        logger, logging.ERROR, "f.py", 1, message, values, caught, extra=extra
    )
    text = JsonFormatter().format(record)
    assert "2500" not in text.replace(str(os.getpid()), "").partition('"level"')[2]
    return json.loads(text)


def test_an_errors_text_never_reaches_the_log_but_its_kind_and_place_do(db):
    price = "2500"
    with connection.cursor() as cursor, pytest.raises(IntegrityError) as caught, transaction.atomic():
        cursor.execute("INSERT INTO django_session (session_key) VALUES (%s)", [price])
    logged = line("core.anything", "It failed: %s", caught.value, error=caught.value)
    assert logged["message"] in [
        f"It failed: IntegrityError {code}" for code in ("23502", "SQLITE_CONSTRAINT_NOTNULL")
    ]
    assert "test_an_errors_text_never_reaches" in logged["errors"][0]["stack"][0]
    assert line("core.anything", ValueError(price))["message"] == "ValueError"


def test_neither_a_path_nor_a_librarys_words_reach_the_log():
    request = RequestFactory().put("/api/v1/auctions/00000000-0000-0000-0000-000000002500/offers/A2500/")
    request.resolver_match = resolve(request.path)
    logged = line(
        "django.request", "%s: %s", "Internal Server Error", request.path, request=request, status_code=500
    )
    assert (logged["method"], logged["status"], logged["route"].startswith("/api/v1/auctions/<")) == (
        "PUT",
        500,
        True,
    )
    assert line("waitress", "Exception while serving /invitations/2500/")["at"] == "f.py:1"
    assert line("py.warnings", "%s", "f.py:1: UserWarning: bad cell 2500")["message"] == "UserWarning"
