"""A plant's own tables of metering, as they are, and what the page asks about them."""

from datetime import date

import pytest
from lxml import html

from core.layouts.models import KnownLayout
from core.rules.trading_time import Decade, trading_hours
from settlement.inputs.metering import MeteringVersion
from tests.settlement.flow import upload
from tests.settlement.test_metering import HEADER, READ, faults, send
from tests.support.auctions import DAY
from tests.support.cast import pages_as
from tests.tables.files import xlsx

IN_KWH = "Відпуск за січень 2027\nЧисло;Година;Відпуск, кВт·год\n15;1;80 500\n15;2;-250"


class Page:
    """The metering form and the pages after it, as a browser without JavaScript posts them."""

    def __init__(self, flow, route="metering/"):
        self.client, self.url = pages_as(flow.provider.admin), flow.url + route

    def start(self, table, **more):
        name = "m.xlsx" if isinstance(table, bytes) else "m.csv"
        return self._post({"source": "Meters", "file": upload(name, table), **more})

    def go_on(self, **answers):
        return self._post(dict(self.main.find(".//form").form_values()) | answers)

    def save(self, **answers):
        return self.go_on(previewed="1", **answers)

    def _post(self, fields):
        self.answer = self.client.post(self.url, fields)
        if self.answer.status_code == 302:
            return "saved"
        self.main = html.fromstring(self.answer.text).get_element_by_id("main")
        return " ".join(self.main.text_content().split())


@pytest.mark.parametrize(
    ("table", "unit"),
    [(IN_KWH, "kWh"), ("Відпуск, тис. кВт·год\nЧисло;1;2\n15;80,5;-0,25", "thousand kWh")],
    ids=["kWh in a header", "thousands in a title"],
)
def test_another_unit_of_energy_is_converted_once_confirmed_and_then_remembered(flow, table, unit):
    page = Page(flow)
    assert f"The figures are in {unit}. Confirm that" in page.start(table)
    assert f"converted from {unit} to MWh" in page.go_on()
    assert not MeteringVersion.objects.exists()
    assert page.save() == "saved"
    assert flow.inputs.metering.readings == READ
    assert "What was read" in page.start(table.replace("80", "70"))
    page.save()
    assert flow.inputs.metering.readings["A1"][DAY, 1] == 70_500_000


def test_a_remembered_unit_of_energy_gives_way_to_the_tables_own_title(flow):
    page, body = Page(flow), "\nДата;1;2\n15.01.2027;80,5;-0,25"
    page.start("Відпуск, кВт·год" + body)
    page.go_on()
    assert "The figures are in MWh" in page.start("Відпуск, МВт·год" + body)
    page.go_on()
    page.save()
    assert flow.inputs.metering.readings == READ


def test_the_preview_leads_to_the_questions_when_bare_figures_turn_out_to_be_kilowatt_hours(flow):
    page = Page(flow)
    assert "Are the readings in kWh?" in page.start(
        "Дата;Година;Відпуск\n15.01.2027;1;80500\n15.01.2027;2;-250"
    )
    page.go_on(**{"layout-ask": "1"})
    assert "Are the readings in kWh?" not in page.go_on(**{"layout-metering-scale": "kwh"})
    page.save()
    assert flow.inputs.metering.readings == READ


def test_the_api_converts_only_when_it_is_told_the_unit(flow):
    assert [code for code, *_place in faults(send(flow, IN_KWH))] == ["wrong_unit"]
    assert send(flow, IN_KWH, energy_unit="thousand_kwh").status_code == 400
    assert send(flow, IN_KWH, energy_unit="kwh").status_code == 200
    assert flow.inputs.metering.readings == READ


def test_a_units_registered_name_stands_for_its_code(flow):
    flow.provider.units.update(name="Енергоблок №1")
    send(flow, HEADER + "енергоблок 1,2027-01-15,1,80.5\nЕнергоблок № 1,2027-01-15,2,-0.25\n")
    assert flow.inputs.metering.readings == READ


def whole_days(first, last):
    return HEADER + "".join(f"A1,{day},{hour},50\n" for day, hour in trading_hours(first, last))


def test_the_wrong_decade_is_one_sentence(flow):
    [fault] = send(flow, whole_days(date(2027, 1, 1), date(2027, 1, 10))).json()["error"]["faults"]
    assert (
        fault["message"]
        == "The readings are for 2027-01-01 – 2027-01-10, and this decade is 2027-01-11 – 2027-01-20."
    )


def test_days_that_run_out_of_the_decade_are_one_fault_and_a_longer_period_is_cut_to_it(flow):
    assert faults(send(flow, whole_days(date(2027, 1, 8), DAY))) == [
        ("outside_decade", "A1", "2027-01-08", 1)
    ]
    [note] = send(flow, whole_days(date(2027, 1, 1), date(2027, 1, 20))).json()["notes"]
    assert note["code"] == "other_days_skipped"
    assert list(flow.inputs.metering.readings["A1"]) == Decade.containing(DAY).hours


def test_a_table_of_consumption_is_asked_about_and_its_warning_kept(flow):
    page = Page(flow)
    assert "Is it the right table?" in page.start("Споживання, МВт·год\nДата;1;2\n15.01.2027;3;3")
    assert "What was read" not in page.go_on()
    page.go_on(**{"layout-metering-is_right": "on"})
    page.save()
    [warning] = flow.inputs.metering.warnings
    assert (warning.unit, "Споживання, МВт·год" in warning.message) == ("A1", True)


def test_a_blocks_own_metering_is_asked_about_and_the_flag_stays_until_the_station_is_split(blocks):
    page = Page(blocks)
    assert "BL1: This is a block's own metering" in page.start(HEADER + "BL1,2027-01-15,1,90\n")
    assert "confirm that they are right" in page.save()
    assert page.save(confirm="on") == "saved"
    [warning] = blocks.inputs.metering.warnings
    assert (warning.code, warning.unit, warning.clause) == ("block_not_split", "BL1", "7.1")
    assert "BL1: This is a block" in pages_as(blocks.settler).get(blocks.url + "inputs/").text

    made = [("Блок", "Дата", "Година", "Виробництво"), ("BL1", DAY, 1, 60), ("BL2", DAY, 1, 40)]
    station = xlsx([("Дата", "Година", "Відпуск"), (DAY, 1, 90)], Made=made)
    assert send(blocks, station, name="s.xlsx", station=blocks.station.pk).json()["warnings"] == []
    assert send(blocks, HEADER + "BL1,2027-01-15,1,54\n", source="Other meters").json()["warnings"] == []


def test_the_api_takes_a_blocks_own_metering_with_a_warning(blocks):
    for route in ("metering/preview/", "metering/"):
        answer = send(blocks, HEADER + "BL1,2027-01-15,1,90\n", route=route)
        assert [warning["code"] for warning in answer.json()["warnings"]] == ["block_not_split"]
    assert send(blocks, HEADER + "BL1,2027-01-15,1,90\n").json()["number"] == 1


def test_a_table_with_no_unit_is_not_taken_for_a_blocks_until_the_person_says_so(blocks):
    page = Page(blocks)
    assert "The column “unit” is missing." in page.start("Дата;Година;Відпуск\n15.01.2027;1;90")
    assert "BL1, hour by hour" in page.go_on(**{"layout-metering-unit": "BL1"})
    assert not KnownLayout.objects.exists()


def test_each_of_a_stations_tables_gets_its_own_questions(blocks):
    page = Page(blocks, f"stations/{blocks.station.pk}/metering/")
    made = upload("g.csv", "Число;Година;ТГ;А-\n15;1;BL1;60\n15;1;BL2;40")
    assert "The figures are in kWh" in page.start(
        "Число;Година;Відпуск, кВт·год\n15;1;90000", generation_file=made
    )
    assert "Blocks' generation" in page.go_on()
    page.go_on(**{"layout-generation-column-3": "generation_mwh"})
    page.save()
    assert blocks.inputs.metering.readings == {"BL1": {(DAY, 1): 54_000_000}}
