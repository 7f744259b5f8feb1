from datetime import date
from io import BytesIO

import openpyxl
import pytest

from auctions.rules.steps import HourNeed, Step
from core.rules.trading_time import Decade, day_end
from settlement.inputs.metering import MeteringVersion
from tests.settlement.flow import Flow, award, upload
from tests.support.auctions import DAY
from tests.support.cast import api_as, kyiv, make_unit, pages_as

HEADER = "unit,date,hour,energy_mwh\n"
CLEAN = HEADER + "A1,2027-01-15,1,80.5\nA1,2027-01-15,2,-0.25\n"
READ = {"A1": {(DAY, 1): 80_500_000, (DAY, 2): -250_000}}


def send(flow, content, *, name="metering.csv", route="metering/", **more):
    body = {"source": "Meters", "file": upload(name, content), **more}
    return api_as(flow.provider.admin).post(flow.api + route, body, format="multipart")


def faults(answer):
    return [
        (f["code"], f.get("unit"), f.get("date"), f.get("hour")) for f in answer.json()["error"]["faults"]
    ]


def download(flow, route, language="en"):
    return api_as(flow.provider.admin).get(flow.api + route, headers={"Accept-Language": language}).getvalue()


def filled(workbook, value_of):
    book, content = openpyxl.load_workbook(BytesIO(workbook)), BytesIO()
    for sheet in book:
        for row in list(sheet.rows)[1:]:
            row[-1].value = value_of([cell.value for cell in row])
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        "Одиниця;Дата;Година;Відпуск, МВт·год\r\nА1;15.01.2027;00:00-01:00;80,5\r\nА1;15.01.2027;01:00-02:00;-0,25\r\n".encode(
            "cp1251"
        ),
        "Дата\t1\t2\n15.01.2027\t80,5\t-0,25\n",
    ],
    ids=["clean", "Ukrainian Excel", "a matrix with no unit column"],
)
def test_metering_is_read_as_people_keep_it(flow, content):
    assert send(flow, content).status_code == 200
    assert flow.inputs.metering.readings == READ


def test_a_gap_a_repeat_and_an_hour_outside_the_decade_are_named_and_nothing_is_saved(flow):
    answer = send(
        flow, HEADER + "A1,2027-01-15,1,80\nA1,2027-01-15,1,81\nA1,2027-01-10,24,5\nA1,2027-01-15,2,\n"
    )
    assert faults(answer) == [
        ("duplicate_hour", "A1", "2027-01-15", 1),
        ("outside_decade", "A1", "2027-01-10", 24),
        ("missing_reading", "A1", "2027-01-15", 2),
    ]
    assert not MeteringVersion.objects.exists()


def test_a_template_that_comes_back_unfilled_is_told_its_empty_column(flow):
    error = send(flow, download(flow, "metering/template.xlsx"), name="m.xlsx").json()["error"]
    assert (error["code"], "“Output, MWh”" in error["message"]) == ("empty_column", True)


def test_readings_for_the_wrong_units_are_told_the_right_ones(flow):
    make_unit(flow.provider, "A2")
    message = send(flow, CLEAN.replace("A1", "A2")).json()["error"]["message"]
    assert message == "The readings are for A2, and this decade's awards are for A1."


def test_a_confirmed_doubt_is_shown_until_its_own_unit_is_sent_again(clock, officer, settler, alpha):
    award(officer, alpha)
    award(officer, alpha, unit=make_unit(alpha, "A2"), now=kyiv("2027-01-11 14:00"))
    clock.move_to(kyiv("2027-01-21 10:00"))
    flow, doubtful = Flow(alpha, settler), CLEAN.replace("80.5", "300")
    send(flow, doubtful, confirm=True)
    answer = send(flow, doubtful.replace("A1", "A2"), confirm=True).json()
    assert [each["unit"] for each in answer["confirmed"]] == ["A1", "A2"]
    send(flow, CLEAN)
    shown = pages_as(settler).get(flow.url + "inputs/").text
    assert ("A1, 2027-01-15, hour 1: 300" in shown, "A2, 2027-01-15, hour 1: 300" in shown) == (False, True)


def test_an_hour_is_metered_only_once_it_has_ended(flow, clock):
    clock.move_to(kyiv("2027-01-15 01:59:59"))
    assert faults(send(flow, CLEAN))[0] == ("hour_not_over", "A1", "2027-01-15", 2)
    clock.shift(1)
    assert send(flow, CLEAN).status_code == 200


def test_kilowatt_hours_are_questioned_and_a_confirmation_is_kept(flow):
    in_kwh = CLEAN.replace("80.5", "80500")
    assert [code for code, *_place in faults(send(flow, in_kwh))] == ["unusual_energy", "unconfirmed"]
    assert "kWh" in send(flow, CLEAN.replace("80.5", "180500")).json()["error"]["faults"][0]["message"]
    assert "kWh" in send(flow, in_kwh, confirm=True).json()["confirmed"][0]["message"]


def test_the_unit_must_be_named_only_where_several_have_awards(clock, officer, settler, alpha):
    award(officer, alpha)
    second, unnamed = make_unit(alpha, "A2"), CLEAN.replace("unit,", "").replace("A1,", "")
    clock.move_to(kyiv("2027-01-21 10:00"))
    flow = Flow(alpha, settler)
    assert [note["code"] for note in send(flow, unnamed).json()["notes"]] == ["unit_assumed"]
    assert flow.inputs.metering.readings == READ
    award(officer, alpha, unit=second, now=kyiv("2027-01-11 14:00"))
    assert faults(send(flow, unnamed))[0][0] == "missing_column"


def test_a_rivals_unit_is_refused(flow, beta):
    readings = [{"unit": "B1", "date": "2027-01-15", "hour": 1, "energy_mwh": "1"}]
    answer = api_as(flow.provider.admin).post(
        flow.api + "metering/", {"source": "Meters", "readings": readings}
    )
    assert faults(answer) == [("unknown_unit", "B1", "2027-01-15", 1)]


def test_the_preview_shows_what_differs_and_saves_nothing(flow):
    flow.meter(80, 30)
    preview = send(flow, CLEAN.replace("-0.25", "30"), route="metering/preview/").json()
    assert preview["changes"] == [
        {"unit": "A1", "date": "2027-01-15", "hour": 1, "before_mwh": "80.000000", "after_mwh": "80.500000"}
    ]
    assert MeteringVersion.objects.count() == 1


def test_the_page_binds_only_after_its_preview(flow):
    client, url = pages_as(flow.provider.admin), flow.url + "metering/"
    preview = client.post(url, {"source": "Meters", "pasted": CLEAN})
    assert "80.250000" in preview.text
    assert not MeteringVersion.objects.exists()
    client.post(url, {"source": "Meters", "pasted": preview.context["pasted"], "previewed": "1"})
    assert flow.inputs.metering.readings == READ


@pytest.mark.parametrize("language", ["en", "uk"])
def test_the_template_has_the_awarded_hours_and_is_taken_once_filled_in(flow, language):
    workbook = filled(download(flow, "metering/template.xlsx", language), lambda row: row[4] - 0.5)
    assert send(flow, workbook, name="filled.xlsx").status_code == 200
    assert flow.inputs.metering.readings == {"A1": {(DAY, 1): 99_500_000, (DAY, 2): 24_500_000}}


@pytest.mark.parametrize("language", ["en", "uk"])
def test_every_export_of_metering_reads_back_unchanged(ready, language):
    exports = [download(ready, route, language) for route in ("metering/template.xlsx", "calculation.xlsx")]
    for content in [*exports, ready.inputs.metering.document.read()]:
        assert send(ready, content, name="export.xlsx").json()["number"] == 1


@pytest.mark.parametrize(("day", "hours"), [(date(2027, 3, 28), 23), (date(2027, 10, 31), 25)])
def test_a_day_of_clock_change_is_settled_by_its_own_hours(clock, officer, settler, alpha, day, hours):
    numbers = range(1, hours + 1)
    need = [HourNeed(day, hour, 10) for hour in numbers]
    award(officer, alpha, *(Step(day, hour, 1000_00, 10) for hour in numbers), need=need)
    clock.move_to(day_end(Decade.containing(day).last_date))
    flow = Flow(alpha, settler)
    send(flow, filled(download(flow, "metering/template.xlsx"), lambda row: 10), name="filled.xlsx")
    flow.prices()
    flow.fuel(quantity="90000", certified_quantity="95000")
    assert flow.inputs.calculation.totals.net == hours * 10_000_00


def test_a_stations_workbook_is_split_among_all_its_blocks(blocks):
    template = download(blocks, f"stations/{blocks.station.pk}/template.xlsx")
    made = {"BL1": 100, "BL2": 150, "Інші блоки": 50}
    workbook = filled(template, lambda row: made.get(row[0], 200))
    assert send(blocks, workbook, name="station.xlsx", station=blocks.station.pk).status_code == 200
    assert blocks.inputs.metering.readings["BL1"][DAY, 1] == 66_666_667
    again = download(blocks, f"stations/{blocks.station.pk}/template.xlsx", "uk")
    assert send(blocks, again, name="station.xlsx", station=blocks.station.pk).json()["number"] == 1
    assert (
        send(
            blocks, blocks.inputs.metering.document.read(), name="signed.xlsx", route="metering/preview/"
        ).json()["changes"]
        == []
    )


def test_a_blocks_share_sent_back_unchanged_keeps_its_split(blocks):
    template = download(blocks, f"stations/{blocks.station.pk}/template.xlsx")
    send(blocks, filled(template, lambda row: 60), name="station.xlsx", station=blocks.station.pk)
    assert send(blocks, download(blocks, "metering/template.xlsx"), name="units.xlsx").json()["number"] == 1
    send(blocks, HEADER + "BL1,2027-01-15,1,21\n")
    assert (blocks.inputs.metering.number, blocks.inputs.metering.stations) == (2, {})


def test_a_split_needs_the_generation_of_a_block_without_awards_too(blocks):
    hour = {"date": "2027-01-15", "hour": 1, "energy_mwh": "90"}
    body = {
        "source": "Meters",
        "station": blocks.station.pk,
        "readings": [hour],
        "generation": [hour | {"unit": "BL1"}],
    }
    answer = api_as(blocks.provider.admin).post(blocks.api + "metering/", body)
    assert faults(answer) == [("missing_generation", "BL2", "2027-01-15", 1)]


def test_a_stations_pasted_tables_pass_through_the_preview(blocks):
    client, url = pages_as(blocks.provider.admin), f"{blocks.url}stations/{blocks.station.pk}/metering/"
    output, made = (
        "Дата;Година;Відпуск\n15.01.2027;1;90",
        "Блок;Дата;Година;Виробництво\nBL1;15.01.2027;1;60\nBL2;15.01.2027;1;40",
    )
    seen = client.post(url, {"source": "Meters", "pasted": output, "generation_pasted": made}).context
    client.post(
        url,
        {
            "source": "Meters",
            "pasted": seen["pasted"],
            "generation_pasted": seen["generation"],
            "previewed": "1",
        },
    )
    assert blocks.inputs.metering.readings == {"BL1": {(DAY, 1): 54_000_000}}
