from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import html
from playwright.sync_api import expect

from auctions.details.history import amendments
from auctions.details.services import amend
from auctions.rules.steps import HourNeed
from tests.support.auctions import DAY, announced, drafted
from tests.support.browser import assert_accessible
from tests.support.cast import MONDAY, api_as, pages_as

LONG_DAY, SHORT_DAY = date(2027, 10, 31), date(2027, 3, 28)


def save_what_is_shown(staff, url, response, **typed):
    grid = response.context["grid"]
    cells = {field.name: "" if field.value() is None else field.value() for field in grid}
    return staff.post(url, {"first_date": grid.days[0], "last_date": grid.days[-1], **cells, **typed})


@pytest.fixture
def draft(clock, officer):
    auction = drafted(officer, need=[])
    return auction, pages_as(officer), f"/auctions/{auction.pk}/need/"


@pytest.mark.parametrize(("day", "hours"), [(LONG_DAY, 25), (SHORT_DAY, 23)])
def test_a_typed_need_has_the_days_own_hours(draft, day, hours):
    auction, staff, url = draft
    shown = staff.post(
        url, {"source": "flat", "flat-first_date": day, "flat-last_date": day, "flat-volume_mw": 40}
    )
    save_what_is_shown(staff, url, shown, **{f"mw-{day}-{hours}": "1 200", f"mw-{day}-1": ""})
    auction.refresh_from_db()
    assert auction.need == [
        *(HourNeed(day, hour, 40) for hour in range(2, hours)),
        HourNeed(day, hours, 1200),
    ]


def test_pasted_cells_are_shown_before_they_are_saved(draft):
    auction, staff, url = draft
    shown = staff.post(
        url, {"source": "paste", "paste-cells": "Дата\tГодина\tОбсяг, МВт\r\n31.10.2027\t25\t70"}
    )
    auction.refresh_from_db()
    assert auction.need == []
    save_what_is_shown(staff, url, shown)
    auction.refresh_from_db()
    assert auction.need == [HourNeed(LONG_DAY, 25, 70)]


def test_a_downloaded_need_uploads_unchanged(draft, officer):
    auction, staff, url = draft
    earlier = announced(officer, need=[HourNeed(LONG_DAY, hour, hour * 10) for hour in range(1, 26)])
    workbook = pages_as().get(f"/auctions/{earlier.pk}/need.xlsx").getvalue()
    shown = staff.post(url, {"source": "upload", "upload-file": SimpleUploadedFile("n.xlsx", workbook)})
    assert "Choose this again" not in shown.text
    save_what_is_shown(staff, url, shown)
    auction.refresh_from_db()
    assert auction.need == earlier.need
    read = api_as(officer).post(
        "/api/v1/need/read/", {"file": SimpleUploadedFile("n.xlsx", workbook)}, format="multipart"
    )
    assert read.json()["need"][-1] == {"date": "2027-10-31", "hour": 25, "volume_mw": 250}


def test_the_api_says_how_it_read_a_need(officer):
    table = "date,hour,volume_mw\n" + "".join(f"2027-01-15,{hour},10\n" for hour in range(24))
    body = {"file": SimpleUploadedFile("n.csv", table.encode())}
    read = api_as(officer).post("/api/v1/need/read/", body, format="multipart").json()
    assert ([each["hour"] for each in read["need"]], len(read["warnings"])) == (list(range(1, 25)), 1)


def test_a_need_is_copied_to_new_days(draft, officer):
    auction, staff, url = draft
    earlier = announced(officer)
    save_what_is_shown(
        staff,
        url,
        staff.post(url, {"source": "copy", "copy-source": earlier.pk, "copy-first_date": "2027-02-01"}),
    )
    auction.refresh_from_db()
    assert auction.need == [HourNeed(date(2027, 2, 1), 1, 100), HourNeed(date(2027, 2, 1), 2, 25)]
    copied = api_as(officer).post("/api/v1/need/copy/", {"auction": earlier.pk, "first_date": "2027-02-01"})
    assert [hour["date"] for hour in copied.json()["need"]] == ["2027-02-01"] * 2


def test_a_wrong_cell_is_named_and_what_was_typed_is_kept(draft):
    auction, staff, url = draft
    refused = staff.post(
        url, {"first_date": DAY, "last_date": DAY, f"mw-{DAY}-1": "777", f"mw-{DAY}-2": "2,5"}
    )
    assert refused.status_code == 400
    assert f'<a href="#id_mw-{DAY}-2">2027-01-15, hour 2: ' in refused.text
    assert 'value="777"' in refused.text
    auction.refresh_from_db()
    assert auction.need == []


def test_an_announced_auctions_need_changes_only_with_a_reason_and_after_a_check(clock, officer):
    auction, staff = announced(officer), pages_as(officer)
    url, change = f"/auctions/{auction.pk}/need/", {f"mw-{DAY}-1": "90"}
    assert save_what_is_shown(staff, url, staff.get(url), **change).status_code == 400
    check = save_what_is_shown(staff, url, staff.get(url), **change, reason="A milder forecast")
    assert check.context["changes"] == [("Need on 2027-01-15, hour 1, MW", "100", "90")]
    carried = dict(check.context["typed"])
    assert 'value="90"' in staff.post(url, carried | {"change": 1}).text
    assert auction.versions.count() == 1
    staff.post(url, carried | {"confirmed": 1})
    assert auction.versions.last().document["need"][0]["volume_mw"] == 90


def test_hours_and_days_that_change_alike_are_one_line_of_the_history(clock, officer):
    def week(volume_of):
        days = [date(2027, 2, day) for day in range(1, 8)]
        return [HourNeed(day, hour, volume_of(day.day, hour)) for day in days for hour in range(1, 25)]

    auction = announced(officer, need=week(lambda _day, _hour: 100))
    need = week(lambda day, hour: 100 if day == 4 else 150 if 18 <= hour <= 21 else 80 if hour == 1 else 100)
    amend(auction=auction, details={"need": need}, reason="Colder", actor=officer, clock=lambda: MONDAY)
    assert amendments(auction)[0][1] == [
        ("Need on 2027-02-01 – 2027-02-03, hour 1, MW", "100", "80"),
        ("Need on 2027-02-01 – 2027-02-03, hours 18–21, MW", "100", "150"),
        ("Need on 2027-02-05 – 2027-02-07, hour 1, MW", "100", "80"),
        ("Need on 2027-02-05 – 2027-02-07, hours 18–21, MW", "100", "150"),
    ]


def test_the_operator_says_once_how_to_read_its_own_table(draft):
    _auction, staff, url = draft
    table = {"source": "paste", "paste-cells": "Д\tГ\tРезерв\n15.01.2027\t1\t70"}
    asked = html.fromstring(staff.post(url, table).text).get_element_by_id("main").find(".//form")
    said = {f"layout-need-column-{at}": name for at, name in enumerate(["date", "hour", "volume_mw"])}
    for fields in (dict(asked.form_values()) | said, table):
        assert staff.post(url, fields).context["grid"]["mw-2027-01-15-1"].value() == 70


@pytest.mark.browser
def test_the_grid_takes_a_block_a_column_and_a_table(browser_as, officer):
    def paste(day, hour, lines):
        page.evaluate("text => navigator.clipboard.writeText(text)", "\r\n".join(lines) + "\r\n")
        page.get_by_label(f"{day}, hour {hour}", exact=True).press("Control+v")

    def row(length, first):
        return "\t".join(str(first + hour) for hour in range(length))

    first, eve = date(2027, 10, 29), date(2027, 10, 30)
    auction = drafted(officer, need=[HourNeed(first, 1, 1), HourNeed(LONG_DAY, 1, 1)])
    page = browser_as(officer, permissions=["clipboard-read", "clipboard-write"])
    page.goto(f"/auctions/{auction.pk}/need/")
    for day, lines, cause in [
        (eve, [row(24, 1)] * 2, "exactly its 23 or 25"),
        (eve, ["1\t2"] * 3, "no room"),
    ]:
        paste(day, 1, lines)
        expect(page.locator("#need-news")).to_contain_text(cause)
    paste(eve, 1, [row(24, 101), row(25, 201)])
    paste(eve, 24, [str(number) for number in range(301, 325)])
    expect(page.locator("#need-news")).to_contain_text("from 2027-10-30, hour 24 to 2027-10-31, hour 23")
    paste(eve, 1, ["Дата\tГодина\tОбсяг", "29.10.2027\t2\t7"])
    expect(page.get_by_text("This is what was read")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Save the need").click()
    page.get_by_text("The need is saved.").wait_for()
    auction.refresh_from_db()
    assert [each.volume_mw for each in auction.need] == [7, *range(101, 124), *range(301, 325), 224, 225]
