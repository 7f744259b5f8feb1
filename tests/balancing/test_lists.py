"""The tables of who takes part. Most have no figure, by which other tables tell their rows from footnotes."""

from datetime import date

import pytest
from django.urls import reverse

from balancing.register.lists import LISTS
from balancing.register.services import read_rows
from core.rules.refusals import BadInput
from tests.balancing.cases import ALPHA, BETA, GAMMA, x_code
from tests.support.cast import pages_as

TABLES = {
    "parties": f"Сторона;Роль;Перший день\n{ALPHA};СВБ;01.03.2027\n{BETA};ППБ;02.03.2027",
    "members": f"party;member;First day;Встановлена потужність, МВт\n{ALPHA};{ALPHA};2027-03-01;5\n{BETA};{BETA};2027-03-02;",
    "points": f"point;member;first_date\nZA;{ALPHA};2027-03-01\nZB;{BETA};2027-03-02",
    "units": f"party;unit;first_date\n{ALPHA};North;2027-03-01\n{BETA};South;2027-03-02",
}


@pytest.mark.parametrize("code", LISTS)
def test_every_row_is_read_and_a_signature_below_is_not(code):
    read = read_rows(LISTS[code], TABLES[code] + "\n\nДиректор;Підписант")
    assert [each["first_date"] for each in read.rows] == [date(2027, 3, 1), date(2027, 3, 2)]
    assert [(each.code, each.row) for each in read.notes] == [("row_skipped", 5)]


@pytest.mark.parametrize("code", LISTS)
def test_a_last_row_without_its_day_is_a_fault_and_no_footnote(code):
    with pytest.raises(BadInput) as refused:
        read_rows(LISTS[code], TABLES[code].replace("2027-03-02", "").replace("02.03.2027", ""))
    assert [(each.code, each.row) for each in refused.value.faults] == [("empty_cell", 3)]


def test_a_rows_form_leads_back_to_its_group(market):
    pages = pages_as(market.settler)
    for code, row, party in (
        ("members", {"party": BETA, "member": x_code("delta")}, market.beta),
        ("points", {"point": "ZD", "member": x_code("delta").lower()}, market.beta),
        ("units", {"party": GAMMA, "unit": "G2"}, market.gamma),
    ):
        answer = pages.post(reverse("balancing-list-row", args=[code]), row | {"first_date": "2027-03-20"})
        assert answer.url == reverse("balancing-group", args=[party.pk])
