"""Units and tariffs by the table."""

from datetime import date

import pytest
from django.urls import reverse

from curtailment.units.models import GreenUnit, Tariff
from tests.appeals.cases import scan
from tests.curtailment.cases import Producer, running_terms
from tests.support.cast import api_as, pages_as

HEADINGS = (
    "ЄДРПОУ;Одиниця;Назва;Технологія;Встановлена потужність, кВт;Швидкість зміни навантаження, кВт/хв;"
    "Період обліку, хв;Еталони;Тариф без ПДВ, грн/МВт·год;Тариф діє з"
)


def send(user, route, *rows):
    body = {"file": scan("table.csv", "\n".join(rows).encode("cp1251"))}
    return api_as(user).post(reverse(route), body, format="multipart").json()


def row(producer, code, period=15, tariff="3 900,50"):
    return f"{producer.company.edrpou};{code};Пагорб;ВЕС;3 500,5;70;{period};T1, T2;{tariff};15.03.2027"


def test_units_are_imported_all_or_none_with_each_wrong_cell_named_and_known_ones_left(sunny):
    windy, registrar = Producer(sunny.staff, "Windy", []), sunny.staff.registrar
    good = [HEADINGS, row(sunny, "S1"), row(windy, "W1"), row(windy, "W2", tariff="390,05")]
    bad = [row(windy, "s2"), row(windy, "w1"), row(windy, "W3", period=7), "1" + row(windy, "W4")]
    faults = send(registrar, "api-green-unit-import", *good, *bad)["error"]["faults"]
    assert [(each["row"], each["column"]) for each in faults] == [(5, "B"), (6, "B"), (7, "G"), (8, "A")]
    assert GreenUnit.objects.count() == 2

    taken = send(registrar, "api-green-unit-import", *good)
    assert (taken["units"], [(each["code"], each["unit"]) for each in taken["warnings"]]) == (
        ["W1", "W2"],
        [("unusual_tariff", "W2")],
    )
    unit, day = GreenUnit.objects.get(code="W1"), date(2027, 3, 15)
    rating = unit.rating_on(day)
    assert (unit.technology, rating.installed, rating.references, unit.tariff_on(day).price) == (
        "wind",
        3_500_500,
        ["T1", "T2"],
        3900_50,
    )
    assert (windy.admin.notices.count(), GreenUnit.objects.get(code="S1").technology) == (1, "solar")


@pytest.mark.usefixtures("quick_pdfs")
def test_imported_tariffs_reach_back_to_a_signed_act_after_a_question_and_only_once(metered):
    metered.accepted()
    metered.signed(metered.month)
    rows = ["unit,first_date,tariff", "S2,2027-07-01,4300", "S1,2027-04-01,4100"]
    asked = pages_as(metered.staff.settler).post(reverse("green-tariff-import"), {"pasted": "\n".join(rows)})
    assert ("will then need a correcting act" in asked.text, Tariff.objects.count()) == (True, 2)
    assert send(metered.staff.settler, "api-green-tariff-import", *rows)["units"] == ["S2", "S1"]
    assert send(metered.staff.settler, "api-green-tariff-import", *rows)["units"] == []
    assert "new_act" in running_terms()
    assert metered.signed(metered.month).issued.difference.net == 1050_00
