"""From an upload to a failed hour's chart, an objection and an act."""

import pytest
from playwright.sync_api import expect

from core.jobs.pieces import run_pieces
from tests.monitoring.cases import hour_of
from tests.monitoring.making import text
from tests.support.browser import assert_accessible
from tests.support.steps import press

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def attach(page, label, rows):
    file = {"name": "scada.csv", "mimeType": "text/csv", "buffer": text(rows).encode()}
    page.get_by_label(label, exact=False).first.set_input_files(file)


def work_and_reload(page, shown):
    expect(page.get_by_text(shown).first).to_be_visible()
    run_pieces()
    page.reload()


def test_a_failed_hour_is_explained_objected_to_and_paid(browser_as, plant):
    plant.allot(10, 11, 12)
    engineer, officer = browser_as(plant.admin), browser_as(plant.staff.settler)
    engineer.goto(plant.unit.get_absolute_url())
    press(engineer, "Upload telemetry")
    attach(engineer, "Telemetry", hour_of(10) + hour_of(11, follows=False))
    engineer.get_by_label("The day that the file is for").fill("2027-01-15")
    press(engineer, "Send")
    work_and_reload(engineer, "Being read")
    press(engineer, "See the verdicts")
    engineer.locator("td.heat-red a").click()
    expect(engineer.get_by_role("img", name="hour 11 (10:00–11:00 Kyiv time): Not provided")).to_be_visible()
    engineer.get_by_role("link", name="3600 s from 10:00:00").click()
    expect(engineer.locator("svg").get_by_text("10:01", exact=True)).to_be_visible()
    assert_accessible(engineer)

    officer.goto(plant.period.get_absolute_url())
    press(officer, "Decide hours without data")
    officer.get_by_label("hour 12").check()
    officer.get_by_label("Not provided").check()
    officer.get_by_label("Reason").fill("No telemetry was sent")
    press(officer, "Decide hours without data")
    press(officer, "Send the report")
    press(officer, "Send the report")
    expect(officer.get_by_text("The report is sent.")).to_be_visible()

    press(engineer, "The decade's report")
    press(engineer, "Object to the report")
    engineer.get_by_label("Which hours").fill("Hour 11 came from a failed meter")
    attach(engineer, "New telemetry", hour_of(11))
    press(engineer, "Object to the report")
    expect(engineer.get_by_text("The objection is sent.")).to_be_visible()

    work_and_reload(officer, "Report № 1")
    press(officer, "Answer the objection")
    expect(officer.get_by_text("would change these verdicts")).to_be_visible()
    officer.get_by_label("Uphold the objection").check()
    officer.get_by_label("Reason").fill("The archive shows it")
    press(officer, "Answer the objection")
    work_and_reload(officer, "Objection upheld")
    expect(officer.get_by_text("hour 11: 0.00 → 12,000.00")).to_be_visible()
    press(officer, "Send the report")
    press(officer, "Send the report")
    expect(officer.get_by_text("Report № 2")).to_be_visible()

    engineer.reload()
    press(engineer, "Agree with the report")
    press(engineer, "Agree with the report")
    expect(engineer.get_by_text("The provider agreed with the report")).to_be_visible()
    officer.reload()
    press(officer, "Issue the act")
    press(officer, "Issue the act")
    expect(officer.locator(".lead-figure")).to_contain_text("28,800.00")
