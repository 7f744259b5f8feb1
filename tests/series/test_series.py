from datetime import date, time

import pytest
from django.urls import reverse

from auctions.details.drafts import discard_draft
from auctions.details.models import Auction
from auctions.series import services
from core.cautions import Question, asking
from core.deadlines.calendar import end_martial_law, set_day
from core.deadlines.services import running
from core.installation.models import OperatorProfile
from core.rules.refusals import Refusal
from core.rules.systems import System
from core.switching.services import switch_system
from providers.register.standing import change_standing
from tests.series.cases import EVENING, USUAL, at, auction_for, days_of, standing, started, tasks, told
from tests.support.auctions import announced
from tests.support.cast import MONDAY, api_as, consent_in, kyiv, pages_as

pytestmark = pytest.mark.usefixtures("clock", "alpha")


def step(service, series, officer, when, **more):
    service(series=series, actor=officer, now=kyiv(f"2027-01-{when}"), **more)


def test_a_series_announces_each_auction_once_and_the_weekends_on_friday(officer):
    series = started(officer)
    at("12 08:59")
    assert days_of(series) == []
    at("12 09:00", "12 09:00", "13 09:00", "14 09:00", "15 09:00", "15 09:00")
    assert days_of(series) == [(day, True) for day in range(13, 19)]
    monday = auction_for(18)
    assert (monday.title, monday.number) == ("Evening reserve, 18.01.2027", "2027-006")
    assert (*monday.gate, monday.results_at) == tuple(kyiv(f"2027-01-15 {hour}:00") for hour in (10, 14, 15))
    assert [need[1:] for need in monday.need] == [(19, 100), (20, 100)]


def test_a_missed_sweep_skips_no_period_and_says_why_one_is_too_late(officer):
    series = started(officer)
    now = at("14 12:00", "14 12:00")
    assert days_of(series) == [(13, False), (14, False), (15, True)]
    assert auction_for(15).published_at == now
    assert "would have closed already, on 2027-01-12 14:00" in " ".join(
        n.outcome for n in told(officer, "series.held")
    )
    at("15 12:01")
    assert days_of(series)[3:] == [(16, False), (17, False), (18, False)]
    assert "less than half of its time" in told(officer, "series.held")[-1].outcome


def test_a_series_that_waits_gives_a_task_and_is_announced_in_one_click(clock, officer):
    series = started(officer, announces_itself=False)
    clock.move_to(now := at("12 09:00"))
    assert tasks(officer, now) == [("series.announce", kyiv("2027-01-12 10:00"))]
    publish = reverse("auction-publish", args=[auction_for(13).pk])
    assert "13.01.2027" not in pages_as().get(series.get_absolute_url()).text
    assert api_as().get(reverse("api-series-auctions", args=[series.pk])).json()["results"] == []
    assert f'action="{publish}"' in pages_as(officer).get(series.get_absolute_url()).text
    assert pages_as(officer).post(publish).status_code == 302
    assert days_of(series) == [(13, True)]
    assert "series.announce" not in dict(tasks(officer, now))


def test_a_discarded_draft_takes_its_task_along_and_is_not_made_again(officer):
    series = started(officer, announces_itself=False)
    now = at("12 09:00")
    discard_draft(auction=auction_for(13), actor=officer, now=now)
    assert tasks(officer, now) == []
    at("13 09:00")
    assert days_of(series) == [(14, False)]


def test_an_auction_that_cannot_be_announced_tells_the_officer_why_and_the_series_goes_on(
    clock, officer, administrator
):
    series = started(officer)
    end_martial_law(martial_law_end_date=date(2026, 12, 13), actor=administrator, now=MONDAY)
    clock.move_to(at("12 09:00"))
    why = "The Procedure applies only until 2027-01-12"
    assert why in told(officer, "series.held")[0].outcome
    assert why in pages_as(officer).get(series.get_absolute_url()).text
    [listed] = api_as(officer).get(reverse("api-series-auctions", args=[series.pk])).json()["results"]
    assert why in listed["hindrances"][0]["message"]
    OperatorProfile.objects.update(martial_law_end_date=None)
    at("13 09:00")
    assert days_of(series) == [(13, False), (14, True)]


def test_a_doubt_holds_an_auction_back_unless_the_officer_accepted_it_with_the_series(officer, alpha):
    accepted = started(officer, working_day_mw=[400] * 24)
    sound = started(officer, title="Sound")
    alpha.unit.declarations.create(
        effective_at=MONDAY, pmax_mw=50, pmin_mw=10, design_fuel="gas", plant_type="block"
    )
    at("12 09:00")
    assert (days_of(accepted), days_of(sound)) == ([(13, True)], [(13, False)])
    assert "have 50 MW together" in told(officer, "series.held")[0].outcome


def test_a_pause_passes_its_days_over_and_an_end_is_for_good(officer):
    series = started(officer)
    # No sweep has run, and the auction that fell due before the pause is there all the same.
    step(services.pause_series, series, officer, "12 09:30")
    at("13 09:00")
    step(services.resume_series, series, officer, "14 11:00")
    step(services.end_series, series, officer, "14 12:00")
    at("15 09:00")
    assert days_of(series) == [(13, True), (15, True)]
    with pytest.raises(Refusal, match="Ended"):
        step(services.resume_series, series, officer, "15 10:00")


def test_a_change_holds_from_the_first_period_not_drafted_and_the_last_day_ends_the_series(officer):
    series = started(officer)
    at("12 09:00")
    settings = {"rhythm": "week", "closing_time": time(16), "last_date": date(2027, 1, 19)}
    step(services.change_series, series, officer, "12 09:30", settings=settings)
    at("13 09:00", "15 09:00")
    periods = [(a.first_date.day, a.last_date.day, a.gate[1]) for a in Auction.objects.order_by("first_date")]
    assert periods == [
        (13, 13, kyiv("2027-01-12 14:00")),
        (14, 17, kyiv("2027-01-13 16:00")),
        (18, 19, kyiv("2027-01-15 16:00")),
    ]
    series.refresh_from_db()
    assert (series.state, len(told(officer, "series.ended"))) == ("ended", 1)


def test_a_calendar_change_moves_what_is_not_drafted_and_is_reported_for_what_is(officer, administrator):
    series = started(officer, first_date=date(2027, 1, 15), day_off_mw=[0] * 24)

    def calendar(day, is_working, when):
        now = kyiv(f"2027-01-{when}")
        set_day(date=date(2027, 1, day), is_working=is_working, note="", actor=administrator, now=now)
        at(when)

    calendar(14, False, "11 10:00")
    at("13 09:00")
    assert auction_for(15).gate[0] == kyiv("2027-01-13 10:00")
    at("15 09:00")
    assert days_of(series) == [(15, True), (18, True)]
    calendar(16, True, "15 09:10")
    assert days_of(series) == [(15, True), (16, True), (18, True)]
    # Monday's gate would now be on Saturday.
    assert [notice.subject_label for notice in told(officer, "series.outdated")] == [str(auction_for(18))]
    assert auction_for(18).gate[0] == kyiv("2027-01-15 10:00")


def test_the_api_runs_a_series_and_refuses_with_the_field(officer):
    client = api_as(officer)
    body = USUAL | {"drafting_time": "09:00", "opening_time": "10:00", "closing_time": "14:00"}
    del body["day_off_mw"]

    def blamed(answer):
        return [(fault["field"], fault["code"]) for fault in answer.json()["error"]["faults"]]

    late = client.post(reverse("api-series-list"), body | {"first_date": "2027-01-11"})
    assert blamed(late) == [("first_date", "too_late")]
    assert "can start on 2027-01-12" in late.text
    assert (
        blamed(client.post(reverse("api-series-list"), body | {"justification": ""}))[0][0] == "justification"
    )
    series = client.post(reverse("api-series-list"), body).json()
    assert (series["day_off_mw"], series["coming"][0]["gate_opens_at"]) == (
        EVENING,
        "2027-01-12T10:00:00+02:00",
    )
    address = reverse("api-series", args=[series["id"]])
    assert blamed(client.patch(address, {"edition": "2022-05"})) == [("edition_code", "cannot_change")]
    assert client.patch(address, {"title": "Peak"}).json()["title"] == "Peak"
    states = [
        client.post(f"{address}{name}/").json().get("state") for name in ("pause", "pause", "resume", "end")
    ]
    assert states == ["paused", None, "running", "ended"]


def test_the_form_takes_a_pasted_row_and_asks_about_a_need_beyond_the_register(officer):
    client, typed = (
        pages_as(officer),
        {"drafting_time": "09:00", "opening_time": "10:00", "closing_time": "14:00"},
    )
    form = USUAL | typed | {"edition_code": "2023-01", "minutes_to_results": 60, "day_off_mw": ""}
    short = client.post(reverse("series-new"), form | {"working_day_mw": "1 200"})
    assert short.context["form"].errors["working_day_mw"] == [
        "Give a figure for each of the 24 hours, not 2."
    ]
    form["working_day_mw"] = "\t".join(["1 200"] * 24)
    question = client.post(reverse("series-new"), form)
    assert "The need is 1,200 MW" in question.text
    page = client.post(reverse("series-new"), form | consent_in(question), follow=True)
    assert page.context["series"].day_off_mw == [1200] * 24


def test_any_auction_is_repeated_for_another_period_by_the_wall_clock(officer):
    source = announced(officer, title="Reserve for 15.01.2027", notes="Call first", edition_code="2022-05")
    draft = (
        api_as(officer)
        .post(reverse("api-auction-repeat", args=[source.pk]), {"first_date": "2027-04-02"})
        .json()
    )
    assert (draft["status"], draft["title"], draft["blockers"]) == ("draft", "Reserve for 02.04.2027", [])
    assert (draft["notes"], draft["edition"]) == ("Call first", "2022-05")
    assert [draft[name][5:] for name in ("gate_opens_at", "results_at")] == [
        "03-29T10:00:00+03:00",
        "03-29T13:00:00+03:00",
    ]
    assert draft["need"] == [
        {"date": "2027-04-02", "hour": hour, "volume_mw": mw} for hour, mw in [(1, 100), (2, 25)]
    ]
    period = {"first_date": "2027-02-01", "last_date": "2027-02-03"}
    page = pages_as(officer).post(reverse("auction-repeat", args=[source.pk]), period, follow=True)
    assert page.context["auction"].need_mwh == 3 * 125


def make_working(day, administrator, when):
    now = kyiv(f"2027-01-{when}")
    set_day(date=date(2027, 1, day), is_working=True, note="", actor=administrator, now=now)
    at(when)


def test_a_paused_series_stops_no_shared_step_while_the_reserve_is_off_and_catches_up_after(
    officer, administrator, registrar, alpha
):
    series = started(officer)
    standing(series, alpha)
    step(services.pause_series, series, officer, "11 10:00")
    switch = {"actor": administrator, "now": at("11 10:00")}
    switch_system(system=System.CURTAILMENT, is_on=True, **switch)
    switch_system(system=System.RESERVE, is_on=False, **switch)
    make_working(16, administrator, "11 10:00")
    change_standing(provider=alpha, standing="suspended", reason="Unpaid", actor=registrar, now=switch["now"])
    assert not running(series).exists()
    switch_system(system=System.RESERVE, is_on=True, **switch)
    assert {timer.term_code for timer in running(series)} == {"series.new_calendar", "standing.recheck"}
    at("11 10:00")
    assert len(told(alpha.admin, "offer.standing_unfit")) == 1


def test_a_change_that_leaves_days_too_late_to_announce_asks_first_and_names_them(officer):
    series = started(officer)
    at("12 09:00")
    settings = {"drafting_days": 3, "opening_days": 3, "closing_days": 3}
    # Thursday's gate would have been on Monday, and Friday's closed at 14:00 today.
    with pytest.raises(Question) as question, asking([]):
        step(services.change_series, series, officer, "12 15:00", settings=settings)
    [late] = question.value.cautions
    assert (late.code, "14.01.2027, 15.01.2027." in late.message) == ("too_late", True)
    assert days_of(series) == [(13, True)]
    with asking(question.value.consent):
        step(services.change_series, series, officer, "12 15:00", settings=settings)
    assert days_of(series) == [(13, True), (14, False), (15, False)]


def test_a_series_that_has_ended_by_itself_still_auctions_a_day_that_becomes_a_working_one(
    officer, administrator
):
    series = started(officer, first_date=date(2027, 1, 16), last_date=date(2027, 1, 17), day_off_mw=[0] * 24)
    at("15 09:00")
    make_working(16, administrator, "15 09:10")
    assert (days_of(series), len(told(officer, "series.ended"))) == ([(16, True)], 1)


@pytest.mark.parametrize("stop", [services.pause_series, services.end_series])
def test_a_series_that_an_officer_has_stopped_reports_such_a_day_once(officer, administrator, stop):
    series = started(officer, first_date=date(2027, 1, 16), day_off_mw=[0] * 24)
    step(stop, series, officer, "15 09:05")
    make_working(17, administrator, "15 09:10")
    make_working(16, administrator, "15 09:20")
    assert [notice.reason for notice in told(officer, "series.not_drafted")] == ["17.01.2027", "16.01.2027"]
    assert days_of(series) == [(18, True)]
