"""Work that goes to a worker. The limits are lowered, so that small cases take the long way."""

import csv
import zipfile
from datetime import timedelta
from io import BytesIO

import pytest
from django.core.files.storage import default_storage
from django.urls import reverse
from python_calamine import CalamineWorkbook

from core.audit.chain import chain_entries
from core.audit.models import AuditEntry
from core.files.models import StoredFile
from core.jobs.models import Job
from core.jobs.runner import forget_old_jobs, run_pending
from core.pdf import PdfUnavailable
from tests.support.auctions import announced, close, offer, publish
from tests.support.browser import PHONE, assert_accessible
from tests.support.cast import MONDAY, api_as, pages_as
from tests.support.kept import kept

WORKBOOK = "auctions.results.jobs.results_xlsx"


@pytest.fixture(autouse=True)
def everything_is_long(monkeypatch):
    monkeypatch.setattr("auctions.results.jobs.MOST_WORKBOOK_STEPS_AT_ONCE", 0)
    monkeypatch.setattr("auctions.documents.jobs.MOST_HOURS_AT_ONCE", 0)
    monkeypatch.setattr("core.audit.jobs.MOST_ENTRIES_AT_ONCE", 0)
    monkeypatch.setattr("settlement.reports.jobs.MOST_BYTES_AT_ONCE", -1)


@pytest.fixture
@kept
def base(clock, officer, alpha):
    auction = announced(officer)
    offer(auction, alpha, (1, 2500_00, 60), (2, 2600_00, 60))
    publish(auction, officer)
    clock.move_to(auction.gate_closes_at + timedelta(minutes=2))
    return f"/auctions/{auction.pk}/"


def raising(error):
    def fail(*_args, **_options):
        raise error

    return fail


def test_a_large_workbook_is_answered_with_202_until_a_worker_has_made_it_once(base, clock):
    url = f"/api/v1{base}results.xlsx"
    answers = [api_as().get(url) for _ in range(2)]
    assert [(a.status_code, a["Retry-After"], a.json()) for a in answers] == 2 * [
        (202, "2", {"state": "waiting", "percent": None})
    ]
    run_pending()
    content = api_as().get(url).getvalue()
    steps = CalamineWorkbook.from_filelike(BytesIO(content)).get_sheet_by_name("Offers").to_python()[1:]
    assert [step[3:] for step in steps] == [[1, 2500, 60, 60], [2, 2600, 60, 25]]
    clock.shift(timedelta(days=1))
    assert (api_as().get(url).getvalue(), Job.objects.count()) == (content, 1)


def test_the_fixed_routes_never_wait_for_a_worker(base):
    assert [api_as().get(f"/api/v1{base}{name}").status_code for name in ("results.csv", "record/")] == [
        200,
        200,
    ]


@pytest.mark.parametrize("name", ["announcement.pdf", "results.pdf"])
def test_a_long_auctions_pdf_is_made_by_a_worker(base, name):
    assert pages_as().get(base + name).status_code == 202
    run_pending()
    assert StoredFile.objects.filter(name__endswith=".pdf").count() == 1
    assert pages_as().get(base + name).getvalue().startswith(b"%PDF")


def test_the_workbook_is_in_the_language_of_whoever_asked(base):
    visitor, ukrainian = pages_as(), {"Accept-Language": "uk"}
    visitor.get(base + "results.xlsx", headers=ukrainian)
    run_pending()
    content = visitor.get(base + "results.xlsx", headers=ukrainian).getvalue()
    assert "Offers" not in CalamineWorkbook.from_filelike(BytesIO(content)).sheet_names


def test_whoever_may_not_read_the_outcome_starts_no_job(clock, officer, alpha):
    auction = announced(officer)
    offer(auction, alpha, (1, 2500_00, 60))
    close(auction)
    assert pages_as(alpha.admin).get(f"/auctions/{auction.pk}/results.xlsx").status_code == 409
    assert api_as(alpha.admin).get("/api/v1/audit/verification/").status_code == 403
    assert not Job.objects.exists()


def test_a_killed_workers_job_shows_its_progress_and_is_done_by_the_next(base, monkeypatch):
    def killed(*_args, report):
        report(2, 5)
        raise SystemExit

    url = f"/api/v1{base}results.xlsx"
    api_as().get(url)
    with monkeypatch.context() as patch, pytest.raises(SystemExit):  # noqa: PT012
        patch.setattr(WORKBOOK, killed)
        run_pending()
    assert api_as().get(url).json() == {"state": "running", "percent": 40}
    assert 'value="40"' in pages_as().get(base + "results.xlsx").text
    run_pending()
    assert api_as().get(url).status_code == 200


def test_a_job_that_kills_three_workers_fails_and_lets_the_next_through(base, monkeypatch):
    monkeypatch.setattr(WORKBOOK, raising(SystemExit))
    api_as().get(f"/api/v1{base}results.xlsx")
    for _ in range(3):
        with pytest.raises(SystemExit):
            run_pending()
    run_pending()
    assert api_as().get(f"/api/v1{base}results.xlsx").json()["error"]["code"] == "work_failed"
    assert not Job.objects.filter(ended_at=None).exists()


def test_a_refusal_reaches_the_reader_and_the_work_is_tried_again_a_minute_later(base, clock, monkeypatch):
    monkeypatch.setattr("auctions.documents.issuing.render_pdf", raising(PdfUnavailable("x", "No Pango.")))
    pages_as().get(base + "results.pdf")
    run_pending()
    refused = pages_as().get(base + "results.pdf")
    assert (refused.status_code, "No Pango." in refused.text) == (503, True)
    clock.shift(60)
    assert pages_as().get(base + "results.pdf").status_code == 202


def test_a_long_audit_log_is_checked_by_a_worker_and_anew_each_time(base, clock, auditor):
    api, url = api_as(auditor), "/api/v1/audit/verification/"
    chain_entries()
    assert (api.get(url, {"head": "mistyped"}).status_code, api.get(url).status_code) == (400, 202)
    run_pending()
    verdict = api.get(url).json()
    assert (verdict["is_intact"], verdict["chained"]) == (True, AuditEntry.objects.count())
    assert Job.objects.get().percent == 100
    assert api.get(url, {"head": verdict["head"]}).json()["is_intact"]
    assert api.get(url, {"head": "1:" + 64 * "0"}).json()["faults"][0]["code"] == "head_missing"

    clock.shift(60)
    AuditEntry.objects.create(at=MONDAY, event="forged")
    assert api.get(url).status_code == 202
    run_pending()
    assert [fault["code"] for fault in api.get(url).json()["faults"]] == ["inserted"]


def test_a_long_export_of_the_audit_log_is_made_by_a_worker_for_each_search(base, auditor, monkeypatch):
    monkeypatch.setattr("core.audit.export.BATCH", 2)
    api, url = api_as(auditor), "/api/v1/audit/log.csv"
    searches = [{"since": "2027-01-11"}, {"event": "account.created"}]
    assert [api.get(url, terms).status_code for terms in searches] == [202, 202]
    assert pages_as(auditor).get("/audit/", {"export": "csv", **searches[0]}).status_code == 202
    run_pending()
    assert [job.percent for job in Job.objects.all()] == [100, 100]
    expected = [
        AuditEntry.objects.filter(at__gte=MONDAY - timedelta(hours=10)),
        AuditEntry.objects.filter(event="account.created"),
    ]
    for terms, entries in zip(searches, expected, strict=True):
        rows = csv.DictReader(api.get(url, terms).getvalue().decode("utf-8-sig").splitlines())
        assert [int(row["id"]) for row in rows] == sorted(entry.pk for entry in entries)
        assert len(entries) > 2


def test_a_large_package_is_packed_by_a_worker_and_thrown_away_within_the_day(clock, settler):
    url = reverse("api-regulator-package", args=[2027, 1])
    assert api_as(settler).get(url).status_code == 202
    run_pending()
    assert zipfile.ZipFile(BytesIO(api_as(settler).get(url).getvalue())).namelist() == ["index.xlsx"]
    kept = Job.objects.get().file_name
    forget_old_jobs(now=MONDAY + timedelta(hours=1))
    assert (default_storage.exists(kept), Job.objects.exists()) == (False, False)


@pytest.mark.parametrize(
    "target", ["https://elsewhere.example/", "//elsewhere.example/", "javascript:x", "home"]
)
def test_the_progress_page_leads_nowhere_but_to_this_site(base, target):
    pages_as().get(base + "results.xlsx")
    run_pending()
    assert pages_as().get(f"/jobs/{Job.objects.get().pk}/", {"next": target})["Refresh"] == "0; url=/"


@pytest.mark.browser
def test_the_download_starts_by_itself_without_javascript(browser_as, officer, alpha):
    auction = announced(officer)
    offer(auction, alpha, (1, 2500_00, 60))
    publish(auction, officer)
    url = f"/auctions/{auction.pk}/results.xlsx"
    page = browser_as(java_script_enabled=False)
    page.goto(url)
    page.get_by_text("Waiting for its turn.").wait_for()
    with page.expect_download() as started:
        run_pending()
    assert started.value.suggested_filename.endswith("results-en.xlsx")
    page.get_by_text("It is ready.").wait_for()


@pytest.mark.browser
def test_the_progress_page_is_accessible_on_a_phone(browser_as, officer):
    url = f"/auctions/{announced(officer).pk}/announcement.pdf"
    pages_as().get(url, headers={"Accept-Language": "uk"})
    Job.objects.update(state=Job.State.RUNNING, percent=40)
    page = browser_as(viewport=PHONE, locale="uk")

    def without_reloading(route):
        answer = route.fetch()
        route.fulfill(response=answer, headers=answer.headers | {"refresh": "3600"})

    page.route(f"**{url}", without_reloading)
    page.goto(url)
    assert page.get_by_role("progressbar").get_attribute("value") == "40"
    assert_accessible(page)
