import hashlib
import json
import shutil
from datetime import time

import pytest
from django.urls import reverse

from auctions.details.drafts import change_draft
from auctions.details.services import amend, announce
from auctions.offers.sealing import unseal
from auctions.offers.services import withdraw_offer
from auctions.rules.bands import Band, Days
from auctions.rules.steps import HourNeed
from auctions.rules.verification import verify
from auctions.series.services import change_series
from auctions.standing.models import StandingVersion
from auctions.standing.sealing import Terms
from auctions.standing.selectors import seats
from auctions.standing.services import end_standing_offer, set_standing_offer
from auctions.standing.timers import follow_own_offer
from config.operations.integrity import problems
from core.audit.models import AuditEntry
from core.deadlines.models import Deadline
from core.keys import keyring
from core.notices.models import Mail
from core.notices.selectors import ListedMail
from providers.register.standing import change_standing
from tests.appeals.cases import awards, give_gas, verifies
from tests.series.cases import at, auction_for, standing, started, told
from tests.support.auctions import announced, offer, publish
from tests.support.cast import MONDAY, api_as, declare, kyiv, make_unit, pages_as

pytestmark = pytest.mark.usefixtures("clock")

OPENING = kyiv("2027-01-12 10:00")
WEDNESDAY = MONDAY.date().replace(day=13)


def receipts(auction):
    return [each.receipt for each in auction.offer_versions.order_by("unit__code", "serial")]


def test_a_standing_offer_is_sent_as_the_gate_opens_and_can_be_changed_until_it_closes(officer, alpha, beta):
    series = started(officer)
    standing(series, alpha)
    standing(series, beta, 2100_00)
    at("12 09:59")
    auction = auction_for(13)
    assert receipts(auction) == []
    at("12 10:00", "12 10:00")
    [ours, _theirs] = receipts(auction)
    assert (ours["serial"], ours["received_at"], ours["from_standing_offer"]) == (
        1,
        "2027-01-12T10:00:00+02:00",
        True,
    )
    assert len(told(alpha.admin, "offer.standing_sent")) == 1
    offer(auction, alpha, (WEDNESDAY, 19, 1500_00, 30), at=kyiv("2027-01-12 13:00"))
    withdraw_offer(
        auction_id=auction.pk, unit_code="B1", actor=beta.admin, clock=lambda: kyiv("2027-01-12 13:59")
    )
    at("12 15:00", "13 09:00", "13 15:00")
    assert (awards(auction), awards(auction_for(14))) == ({"A1": 30}, {"A1": 120, "B1": 80})


def test_standing_offers_tie_in_the_order_of_a_lot_that_the_verifier_checks(
    tmp_path, officer, alpha, beta, gamma
):
    series = started(officer, working_day_mw=[0] * 23 + [100])
    for provider in (alpha, beta):
        standing(series, provider)
    at("12 09:00")
    auction = auction_for(13)
    # Gamma's own offer comes in the very instant of the opening, and before the timer has run.
    offer(auction, gamma, (WEDNESDAY, 24, 2000_00, 60), at=OPENING)
    at("12 15:00")
    first, second = sorted(
        (alpha, beta), key=lambda p: hashlib.sha256(f"{auction.pk} {p.pk}".encode()).digest()
    )
    assert awards(auction) == {first.unit.code: 34, second.unit.code: 33, "G1": 33}
    assert verifies(auction, tmp_path)

    record = json.loads((tmp_path / "record.json").read_text())
    listed = record["closing"]["receipts"]
    listed[0], listed[1] = listed[1], listed[0]
    for holder, name in ((record, "closing"), ([record], 0)):
        holder[name] = forged = keyring().sign({k: v for k, v in holder[name].items() if k != "signature"})
    assert (
        f"Receipt {first.unit.code} #1 is not in the place that its lot gives it." in verify(forged).problems
    )


def test_a_late_timer_sends_what_stood_at_the_opening_unless_its_owner_has_acted_since(
    officer, alpha, beta, gamma
):
    series, later = started(officer), kyiv("2027-01-12 11:00")
    for provider in (alpha, beta, gamma):
        standing(series, provider)
    at("12 09:00")
    auction = auction_for(13)
    standing(series, alpha, 999_00, now=later)
    end_standing_offer(series=series, unit_code="B1", actor=beta.admin, clock=lambda: later)
    offer(auction, gamma, (WEDNESDAY, 19, 1500_00, 30), at=later)
    at("12 15:00")
    assert [(r["unit"], r["received_at"][11:16]) for r in receipts(auction)] == [
        ("A1", "10:00"),
        ("G1", "11:00"),
    ]
    assert unseal(auction.offer_versions.get(unit=alpha.unit))["steps"][0]["price"] == "2000.00"


def test_an_auction_announced_or_amended_after_its_opening_time_gets_them_then(tmp_path, officer, alpha):
    standing(started(officer, announces_itself=False), alpha)
    at("12 09:00", "12 10:30")
    announce(auction=auction_for(13), actor=officer, now=kyiv("2027-01-12 10:40"))
    amend(
        auction=auction_for(13),
        details={"notes": "N"},
        reason="R",
        actor=officer,
        clock=lambda: kyiv("2027-01-12 10:41"),
    )
    at("12 15:00")
    assert [receipt["received_at"][11:16] for receipt in receipts(auction_for(13))] == ["10:40"]
    assert verifies(auction_for(13), tmp_path)


def test_one_that_no_longer_fits_tells_its_owner_at_once_and_nobody_else(clock, officer, alpha, beta):
    series = started(officer, edition_code="2022-05")
    for provider, volume_mw in ((alpha, 90), (beta, 40)):
        give_gas(provider)
        standing(series, provider, volume_mw=volume_mw)
    for title in ("Smaller", "Renamed"):
        settings = {"working_day_mw": [50] * 24, "title": title}
        change_series(series=series, settings=settings, actor=officer, now=MONDAY)
        at("11 10:00")
    assert [len(told(user, "offer.standing_unfit")) for user in (alpha.admin, beta.admin, officer)] == [
        1,
        0,
        0,
    ]
    assert "No longer fits" in pages_as(alpha.admin).get(series.get_absolute_url()).text
    clock.move_to(at("12 09:00", "12 10:00"))
    assert [receipt["unit"] for receipt in receipts(auction_for(13))] == ["B1"]
    [notice] = told(alpha.admin, "offer.standing_not_sent")
    assert (
        "2027-01-13, hours 1–24: The steps add up to 90 MW, above the hour&#x27;s need of 50 MW"
        in pages_as(alpha.admin).get(notice.url).text
    )


def test_the_register_and_another_auctions_awards_can_make_one_unfit_too(officer, registrar, alpha, beta):
    series = started(officer)
    standing(series, alpha, volume_mw=150)
    standing(series, beta)
    other = announced(officer, need=[HourNeed(WEDNESDAY, 19, 100)])
    offer(other, alpha, (WEDNESDAY, 19, 1000_00, 100))
    publish(other, officer)
    at("11 12:01")
    assert [len(told(each.admin, "offer.standing_unfit")) for each in (alpha, beta)] == [1, 0]
    change_standing(
        provider=beta, standing="suspended", reason="Unpaid", actor=registrar, now=kyiv("2027-01-11 13:00")
    )
    at("11 13:00")
    assert [len(told(each.admin, "offer.standing_unfit")) for each in (alpha, beta)] == [1, 1]


def test_none_is_sent_to_an_auction_that_an_officer_has_put_under_another_edition(officer, alpha):
    give_gas(alpha)
    standing(started(officer, announces_itself=False), alpha)
    step = {"actor": officer, "now": at("12 09:00")}
    change_draft(auction=auction_for(13), details={"edition_code": "2022-05"}, **step)
    announce(auction=auction_for(13), **step)
    at("12 09:00")
    assert len(told(alpha.admin, "offer.standing_unfit")) == 1
    at("12 10:00")
    assert (receipts(auction_for(13)), len(told(alpha.admin, "offer.standing_not_sent"))) == ([], 1)


def test_one_for_working_days_sends_nothing_for_a_day_off_and_complains_of_nothing(officer, alpha):
    standing(started(officer, first_date=WEDNESDAY.replace(day=17)), alpha, days=Days.WORKING)
    at("15 09:00", "15 10:00")
    assert [len(receipts(auction_for(day))) for day in (17, 18)] == [0, 1]
    assert told(alpha.admin, "offer.standing_unfit") + told(alpha.admin, "offer.standing_not_sent") == []


def test_the_api_sets_reads_and_ends_one_and_a_refusal_keeps_the_last(officer, alpha):
    series, client = started(officer), api_as(alpha.admin)
    make_unit(alpha, "A2")
    address = reverse("api-standing-offer", args=[series.pk, "A1"])

    def put(**band):
        return client.put(
            address, {"fuel": "gas", "bands": [{"price": "2000.00", "volume_mw": 60} | band]}
        ).json()

    assert [put()["serial"], put()["serial"], put(first_hour=19)["serial"]] == [1, 1, 2]
    assert {fault["code"] for fault in put(volume_mw=201)["error"]["faults"]} == {"above_pmax"}
    assert put(last_hour=6)["error"]["faults"][0]["code"] == "no_steps"
    band = {"days": "all", "first_hour": 19, "last_hour": 24, "price": "2000.00", "volume_mw": 60}
    assert client.get(address).json()["bands"] == [band]
    listed = client.get(reverse("api-standing-offers", args=[series.pk])).json()["results"]
    assert [(seat["unit"], seat["serial"]) for seat in listed] == [("A1", 2), ("A2", None)]
    assert [client.delete(address).status_code, client.get(address).status_code] == [204, 404]


def test_the_form_marks_the_wrong_cell_adds_rows_and_saves_nothing_until_it_is_confirmed(officer, alpha):
    client, address = pages_as(alpha.admin), reverse("standing-edit", args=[started(officer).pk, "A1"])
    night = {
        "days-3": "working",
        "first_hour-3": 19,
        "last_hour-3": 6,
        "price-3": "2 000,5",
        "volume_mw-3": "60",
    }
    typed = {"fuel": "gas", "price-1": "", **night}
    assert list(client.post(address, typed).context["form"].errors) == ["last_hour-3"]
    assert len(client.post(address, typed | {"days-6": "all", "change": "more"}).context["form"].rows()) == 9
    typed["last_hour-3"] = 24
    assert "2,000.50" in client.post(address, typed).text
    assert not StandingVersion.objects.exists()
    assert "18:00–24:00" in client.post(address, typed | {"confirmed": 1}, follow=True).text


def test_a_standing_offer_outlives_a_rotation_of_keys_and_a_backup_checks_that_it_opens(
    settings, tmp_path, officer, alpha
):
    settings.KEYRING_PATH = shutil.copy(settings.KEYRING_PATH, tmp_path / "keys.json")
    old, series = keyring(), started(officer)
    standing(series, alpha)
    old.rotated().save(settings.KEYRING_PATH, overwrite=True)
    at("12 09:00", "12 15:00")
    assert awards(auction_for(13)) == {"A1": 120}
    assert verifies(auction_for(13), tmp_path)
    standing(series, alpha, 2100_00)
    assert list(problems()) == []
    old.save(settings.KEYRING_PATH, overwrite=True)
    assert (
        f"Standing offer {StandingVersion.objects.get(serial=2).pk} doesn't open with these keys."
        in problems()
    )


def test_neither_the_audit_log_nor_the_kept_mail_shows_that_one_does_not_fit(officer, administrator, alpha):
    series = started(officer, edition_code="2022-05")
    give_gas(alpha)
    standing(series, alpha, volume_mw=90)
    change_series(series=series, settings={"working_day_mw": [50] * 24}, actor=officer, now=MONDAY)
    at("11 10:00", "12 09:00", "12 10:00")
    codes = ["offer.standing_unfit", "offer.standing_not_sent"]
    assert [len(told(alpha.admin, code)) for code in codes] == [1, 1]
    assert not AuditEntry.objects.filter(event__in=codes).exists()
    private = set(Mail.objects.filter(event__in=codes))
    assert len(private) == 2
    page = pages_as(administrator).get(reverse("kept-mail"), {"to": alpha.admin.email})
    shown = {mail for mail, _body in page.context["rows"]}
    assert "offer.standing_set" in {mail.event for mail in shown}
    assert not shown & private
    listed = api_as(administrator).get(reverse("api-kept-mail"), {"to": alpha.admin.email}).json()["results"]
    assert {each["id"] for each in listed} == {str(mail.pk) for mail in shown}


def test_the_log_and_the_kept_mail_are_alike_for_one_that_is_sent_and_one_that_is_not(officer, alpha, beta):
    series = started(officer, edition_code="2022-05")
    for provider, volume_mw in ((alpha, 90), (beta, 40)):
        give_gas(provider)
        standing(series, provider, volume_mw=volume_mw)
    change_series(series=series, settings={"working_day_mw": [50] * 24}, actor=officer, now=MONDAY)
    at("12 10:00")
    auction = auction_for(13)
    assert [each["unit"] for each in receipts(auction)] == ["B1"]
    logged = AuditEntry.objects.filter(at=OPENING, event__startswith="offer")
    assert list(logged.values_list("event", "subject_id")) == [("offers.standing_sent", str(auction.pk))]
    assert Mail.objects.filter(event="offer.standing_sent").exists()
    assert "offer.standing_sent" not in {mail.event for mail in ListedMail()[:]}
    assert ListedMail().count() == len(ListedMail()[:])


@pytest.mark.parametrize("day", [13, 15])
def test_the_units_own_offer_on_another_fuel_tells_the_owner_at_once_and_starts_no_timer(
    django_capture_on_commit_callbacks, officer, alpha, day
):
    declare(alpha.unit, effective_at=MONDAY, design_fuel="gas_mazut")
    series, day = started(officer), WEDNESDAY.replace(day=day)
    standing(series, alpha)
    other = announced(officer, need=[HourNeed(day, 1, 100)])
    now = at("11 10:30")
    timers, entries = Deadline.objects.count(), AuditEntry.objects.count()
    with django_capture_on_commit_callbacks(execute=True):
        offer(other, alpha, (day, 1, 1000_00, 50), fuel="mazut", at=now)
    assert len(told(alpha.admin, "offer.standing_unfit")) == 1
    assert (Deadline.objects.count(), AuditEntry.objects.count()) == (timers, entries + 1)
    assert seats(series, member=alpha.admin, now=now)[0].is_unfit
    with django_capture_on_commit_callbacks(execute=True):
        withdraw_offer(auction_id=other.pk, unit_code="A1", actor=alpha.admin, clock=lambda: now)
    assert not seats(series, member=alpha.admin, now=now)[0].is_unfit


def test_the_units_own_offer_tells_the_owner_only_if_it_is_under_another_edition(
    django_capture_on_commit_callbacks, officer, alpha
):
    give_gas(alpha)
    standing(started(officer), alpha)
    now = at("11 10:30")
    for edition, notices in (("2023-01", 0), ("2022-05", 1)):
        other = announced(officer, need=[HourNeed(WEDNESDAY, 1, 100)], edition_code=edition)
        with django_capture_on_commit_callbacks(execute=True):
            offer(other, alpha, (WEDNESDAY, 1, 1000_00, 50), at=now)
        assert len(told(alpha.admin, "offer.standing_unfit")) == notices
        withdraw_offer(auction_id=other.pk, unit_code="A1", actor=alpha.admin, clock=lambda: now)


def test_one_that_is_sent_can_make_the_units_other_standing_offer_unfit(officer, alpha):
    give_gas(alpha)
    standing(started(officer), alpha)
    standing(started(officer, edition_code="2022-05", opening_time=time(11)), alpha)
    at("12 09:00")
    assert told(alpha.admin, "offer.standing_unfit") == []
    at("12 10:00")
    assert len(told(alpha.admin, "offer.standing_unfit")) == 1


def test_a_cause_that_is_known_for_one_auction_is_told_again_for_another(officer, alpha):
    standing(started(officer, first_date=WEDNESDAY.replace(day=16), drafting_days=4), alpha, volume_mw=150)
    for count, day, opening, published in ((1, 16, "12 09:00", "12 11:01"), (2, 17, "12 12:00", "12 14:01")):
        day = WEDNESDAY.replace(day=day)
        other = announced(officer, need=[HourNeed(day, 19, 100)], now=at(opening))
        offer(other, alpha, (day, 19, 1000_00, 100))
        publish(other, officer)
        at(published)
        assert len(told(alpha.admin, "offer.standing_unfit")) == count


def test_a_cause_that_holds_for_the_whole_series_is_not_told_again_each_day(officer, alpha):
    series = started(officer)
    standing(series, alpha, volume_mw=150)
    declare(alpha.unit, effective_at=MONDAY, pmax_mw=100)
    at("12 09:00", "12 10:00", "13 09:00")
    assert len(told(alpha.admin, "offer.standing_unfit")) == 1


def test_an_offer_of_a_unit_with_no_standing_offer_pays_one_query_for_them(
    django_assert_num_queries, django_capture_on_commit_callbacks, officer, alpha, beta
):
    standing(started(officer), beta)
    version = offer(announced(officer), alpha, (1, 1000_00, 50))
    with django_assert_num_queries(1), django_capture_on_commit_callbacks(execute=True):
        follow_own_offer(version, now=MONDAY)


def test_the_pages_lead_with_its_peak_and_prices_and_show_only_its_owner_that_it_is_in(officer, alpha, beta):
    series = started(officer)
    bands = [
        Band(Days.ALL, 18, 21, 2400_00, 12),
        Band(Days.WORKING, 19, 20, 2900_00, 6),
        Band(Days.OFF, 19, 19, 2500_00, 5),
    ]
    set_standing_offer(
        series=series, unit_code="A1", terms=Terms("gas", bands), actor=alpha.admin, clock=lambda: MONDAY
    )
    at("12 10:00")
    owner, rival = pages_as(alpha.admin), pages_as(beta.admin)
    own = owner.get(reverse("standing-offer", args=[series.pk, "A1"])).text
    assert "<dd>18 <small>MW</small></dd>" in own
    assert "<dd>2,400.00 – 2,900.00</dd>" in own
    for address in (series.get_absolute_url(), reverse("auction-list"), "/"):
        assert ["A1: offer in force" in each.get(address).text for each in (owner, rival)] == [True, False]
    assert owner.get(series.get_absolute_url()).context["next_opening"] == OPENING
