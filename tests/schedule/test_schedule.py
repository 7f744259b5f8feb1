"""The usual auction buys 100 MW in three hours. Alpha offers 60 at 1000, and Beta 60 at 2000."""

import io
from datetime import date

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from auctions.rules.schedule import Award, add_up
from auctions.rules.steps import HourNeed
from auctions.schedule import exports
from core.accounts.roles import Role
from core.audit.models import AuditEntry
from tests.appeals.cases import filed, upheld
from tests.settlement.flow import go
from tests.support.auctions import DAY, announced, contract_gas, offer, publish
from tests.support.cast import api_as, make_unit, make_user, pages_as
from tests.support.pdfs import sound

TUESDAY, SATURDAY = date(2027, 1, 12), date(2027, 1, 16)
HOURS = [(TUESDAY, 10), (DAY, 1), (SATURDAY, 1)]
JANUARY = "?first_date=2027-01-01&last_date=2027-01-31"


def sold(officer, alpha, beta, hours=HOURS, **details):
    auction = announced(officer, need=[HourNeed(*hour, 100) for hour in hours], **details)
    for provider, price in ((alpha, 1000_00), (beta, 2000_00)):
        contract_gas(provider.unit)
        offer(auction, provider, *[(*hour, price, 60) for hour in hours])
    publish(auction, officer)
    return auction


def csv_of(user, query=JANUARY):
    return api_as(user).get(f"/api/v1/schedule.csv{query}").getvalue().decode().splitlines()


def marks_of(user):
    """Awarded, first, expected and excess MW, and whether it is final."""
    return [tuple(map(int, row.split(",")[3:])) for row in csv_of(user, f"{JANUARY}&marks=1")[1:]]


@pytest.fixture
def dispatcher(operator):
    return make_user(Role.DISPATCHER)


def test_published_auctions_add_up_for_a_company_and_for_the_dispatcher(
    clock, officer, dispatcher, alpha, beta
):
    sold(officer, alpha, beta)
    sold(officer, alpha, beta, [(DAY, 1)])
    unpublished = announced(officer)
    offer(unpublished, alpha, (1, 1000_00, 5))
    go(clock, "2027-01-11 13:00")
    assert csv_of(alpha.admin) == [
        "unit,date,hour,awarded_mw", "A1,2027-01-12,10,60", "A1,2027-01-15,1,120", "A1,2027-01-16,1,60",
    ]  # fmt: skip
    assert csv_of(dispatcher, f"?first_date={DAY}&last_date={DAY}")[1:] == [
        f"A1,{DAY},1,120",
        f"B1,{DAY},1,80",
    ]
    assert csv_of(alpha.admin, "?first_date=2000-01-01&last_date=2099-12-31") == csv_of(alpha.admin, "")
    assert [row[-1] for row in marks_of(beta.admin)] == [0, 0, 0]
    go(clock, "2027-01-13 00:00")
    assert [row[-1] for row in marks_of(beta.admin)] == [1, 1, 1]


def test_a_correction_changes_the_schedule_only_from_when_it_stands(clock, officer, alpha, beta):
    """Published on Thursday after final results, it stands from Friday at 24:00."""
    appeal = filed(sold(officer, alpha, beta), beta)
    upheld(appeal, officer, now=go(clock, "2027-01-14 15:00"), exclude=["A1"])
    assert marks_of(alpha.admin) == [(60, 60, 60, 0, 1), (60, 60, 60, 0, 1), (60, 60, 0, 0, 0)]
    page = pages_as(alpha.admin).get(f"/schedule/?day={SATURDAY}").text
    assert "It will be 0 MW once the correction is final." in page
    go(clock, "2027-01-16 00:00")
    assert marks_of(alpha.admin)[2] == (0, 60, 0, 0, 1)
    assert marks_of(beta.admin) == [(40, 40, 40, 0, 1), (40, 40, 40, 0, 1), (60, 40, 60, 0, 1)]
    assert len(csv_of(alpha.admin)) == 1 + 2

    pages = pages_as(beta.admin)
    assert "Corrected from 40 MW." in pages.get("/schedule/").text
    book = CalamineWorkbook.from_filelike(io.BytesIO(pages.get(f"/schedule.xlsx{JANUARY}").getvalue()))
    assert book.get_sheet_by_index(0).to_python()[3] == [SATURDAY, "B1", 60, *[0] * 23, 60, "", "2027-001"]
    assert book.get_sheet_by_index(1).to_python()[1:] == [
        [SATURDAY, "B1", 1, 60, 40, 60, "Corrected from 40 MW."]
    ]
    [sheet] = PdfReader(io.BytesIO(sound(pages.get(f"/schedule.pdf{JANUARY}").getvalue()))).pages
    assert "До виправлення було 40 МВт." in sheet.extract_text()


def test_a_forfeit_takes_past_hours_too_once_it_is_final(clock, officer, alpha, beta):
    appeal = filed(sold(officer, alpha, beta), beta)
    upheld(
        appeal,
        officer,
        now=go(clock, "2027-01-14 15:00"),
        exclude=["A1"],
        forfeit=["A1"],
        forfeit_ground="No gas",
    )
    assert marks_of(alpha.admin) == [(60, 60, 0, 0, 0)] * 3
    go(clock, "2027-01-16 00:00")
    assert marks_of(alpha.admin) == [(0, 60, 0, 0, 1)] * 3


def test_the_schedule_never_holds_a_megawatt_twice(clock, officer, alpha):
    together = [announced(officer, need=[HourNeed(DAY, 1, 150)]) for _ in range(2)]
    for auction in together:
        offer(auction, alpha, (1, 1000_00, 150))
    for auction in together:
        publish(auction, officer)
    assert marks_of(alpha.admin) == [(200, 200, 200, 100, 0)]


def test_sealed_awards_are_their_owners_to_see_and_the_dispatcher_gets_their_total(
    clock, officer, dispatcher, alpha, beta
):
    sold(officer, alpha, beta, [(DAY, 1)], edition_code="2022-05")
    assert csv_of(dispatcher)[1:] == [f",{DAY},1,100"]
    assert csv_of(dispatcher, f"{JANUARY}&unit=A1")[1:] == []
    assert "Sealed awards" in pages_as(dispatcher).get("/schedule/").text
    assert not AuditEntry.objects.filter(event="results.read").exists()
    assert csv_of(beta.admin)[1:] == [f"B1,{DAY},1,40"]
    assert AuditEntry.objects.get(event="results.read").actor == beta.admin
    go(clock, "2027-01-13 00:00")
    assert csv_of(dispatcher)[1:] == [f"A1,{DAY},1,60", f"B1,{DAY},1,40"]


def test_a_choice_that_cannot_be_served_names_its_cause(clock, officer, alpha, beta, monkeypatch):
    sold(officer, alpha, beta)
    make_unit(alpha, "A2")
    monkeypatch.setattr(exports, "MOST_PDF_LINES", 2)
    for address, cause in [
        ("schedule/?first_date=2027-01-02&last_date=2027-01-01", "before the first"),
        ("schedule/?first_date=2027-01-01&last_date=2027-03-04", "at most 62 days"),
        ("schedule.csv?first_date=0001-01-01", "Check the year"),
        ("schedule.xlsx?unit=B1", "B1"),
        ("schedule.pdf", "A PDF holds 2 rows"),
    ]:
        for answer in (
            pages_as(alpha.admin).get(f"/{address}"),
            api_as(alpha.admin).get(f"/api/v1/{address}"),
        ):
            assert (answer.status_code in (400, 413), cause in answer.text) == (True, True), address
    assert (
        f"schedule.pdf?first_date={DAY}&amp;last_date={DAY}"
        in pages_as(alpha.admin).get(f"/schedule/?day={DAY}").text
    )
    assert api_as(alpha.admin).get("/api/v1/schedule/?unit=A2").json()["results"] == []


def test_runs_of_the_long_day_follow_the_wall_clock():
    long_day = date(2026, 10, 25)
    awards = [Award("A1", long_day, "1", True, dict.fromkeys([*range(1, 6), 25], 50), {})]
    [line] = add_up(awards, first=awards, expected=awards)
    assert [(run.hours, run.clock_span) for run in line.runs] == [
        ("1–5", "00:00–04:00"),
        ("25", "23:00–24:00"),
    ]
    assert (len(line.slots), line.awarded_mwh) == (25, 300)


def test_the_log_of_sealed_readings_is_the_same_for_a_winner_and_a_loser(clock, officer, alpha, beta, gamma):
    auction = announced(officer, need=[HourNeed(DAY, 1, 60)], edition_code="2022-05")
    for provider, price in ((alpha, 1000_00), (beta, 2000_00)):
        contract_gas(provider.unit)
        offer(auction, provider, (1, price, 60))
    result = publish(auction, officer)
    assert [len(csv_of(each.admin)[1:]) for each in (alpha, beta, gamma)] == [1, 0, 0]
    logged = AuditEntry.objects.filter(event="results.read")
    assert {each.actor: each.details for each in logged} == {
        each.admin: {"result": str(result)} for each in (alpha, beta)
    }
