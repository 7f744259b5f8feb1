from datetime import timedelta

import pytest

from balancing.corrections import services
from balancing.corrections.jobs import advance
from balancing.corrections.models import Correction
from balancing.corrections.selectors import account_af
from balancing.reports.models import Report
from balancing.rounds.models import Round
from billing.acts.models import Act
from core.rules.refusals import OutOfOrder
from tests.balancing.cases import (
    ALPHA,
    BETA,
    LONG_BEFORE,
    MONTH_DEBT,
    by,
    day,
    mail_to,
    metering,
    terms,
    told,
    work,
)
from tests.support.cast import kyiv, pages_as
from tests.support.kept import kept

JUST = timedelta(seconds=1)
pytestmark = pytest.mark.usefixtures("plain_pdfs")


@pytest.fixture
@kept
def updated(march, clock):
    """On Tuesday 11 May. On 1 March Alpha took 2 MWh an hour more, and Beta made 1 more but used it itself."""
    march.go(clock, "2027-05-11 10:00")
    march.send("metering", metering(1, 1, alpha="0,12", beta="9,1"), is_certified=True)
    return march


NET = 48 * 5_250_00
# Of 252,000 UAH, by 7,478 and 24 MWh: 251,193.81498 and 806.18502, and the odd kopeck goes to the larger remainder.
SHARES = [251_193_81, 806_19]


def stage():
    return Correction.objects.get().stage


def test_the_net_of_the_corrections_is_shared_by_consumption_with_vat_like_any_line(updated, settle):
    correction = updated.correct()
    alpha, beta = (updated.report(each, "correction") for each in (updated.alpha, updated.beta))
    assert [alpha.share, beta.share] == SHARES
    assert (alpha.debit, alpha.credit.gross, alpha.required) == (
        (NET, NET // 5, NET * 6 // 5),
        301_432_57,
        967_43,
    )
    assert (account_af(correction), account_af(correction).left) == ((0, NET, NET), 0)
    assert {name: terms(correction)[name] for name in ("correction_acts", "transfers")} == {
        "correction_acts": kyiv("2027-05-14 00:00"),
        "transfers": kyiv("2027-05-15 00:00"),
    }
    act = updated.send_act(alpha)
    assert [(each["unit"], each["amount"]) for each in act.issued.lines] == [
        ("credit", 0),
        ("debit", NET),
        ("share", SHARES[0]),
    ]
    assert settle(act.issued.statement.read())[1]["gross"] == "-967.43"


def test_a_second_correction_starts_from_the_first_and_follows_new_prices(updated):
    updated.correct()
    updated.send_prices(1, 1, "6000,4000")
    updated.correct("dispute")
    second = updated.report(updated.alpha, "correction")
    assert (second.previous.serial, second.down, second.debit_net) == (1, 0, 72 * 1_050_00)
    updated.correct("regulator")
    assert not Report.objects.filter(serial=3).exists()


def test_a_bsps_correction_starts_at_the_report(updated, settle):
    updated.send_energy(2, 2, "1,6000,0,0")
    updated.correct("planned", role="bsp")
    report = updated.report(updated.gamma, "correction")
    assert (report.debit_net, report.down, report.share, report.required) == (
        144_000_00,
        24 * 10**6,
        0,
        172_800_00,
    )
    statement = pages_as(updated.gamma.admin).get(f"{report.get_absolute_url()}report.json").getvalue()
    assert settle(statement)[1]["gross"] == "-172800.00"


def test_a_party_that_pays_no_vat_gets_back_the_vat_of_a_debit_that_is_taken_back(market, clock):
    market.alpha.provider.vat_number = ""
    market.alpha.provider.save()
    market.go(clock, "2027-04-09 10:00")
    market.send_days(1, 31, is_certified=True, beta="9,1")
    market.send("metering", metering(1, 31, alpha="0,9", beta=None), is_certified=True)
    market.correct()
    report = market.report(market.alpha, "correction")
    assert (report.credit.gross, report.debit_vat) == (MONTH_DEBT, -report.share // 5)


def test_without_remarks_the_reports_follow_on_the_working_day_after_their_term(updated, clock):
    correction = updated.correct("planned")
    preliminary = updated.report(updated.alpha, "preliminary")
    assert (preliminary.debit_net, preliminary.required, preliminary.deadline.due_at) == (
        NET,
        0,
        kyiv("2027-05-15 00:00"),
    )
    assert terms(Round.objects.get(first_date=preliminary.first_date, kind_code="monthly"))[
        "updated_data"
    ] == kyiv("2027-10-16 00:00")
    clock.move_to(kyiv("2027-05-15 00:00"))
    with pytest.raises(OutOfOrder, match="ended on 2027-05-14 24:00"):
        services.send_remark(correction=correction, text="Late", **by(updated.alpha.admin))
    updated.go(clock, kyiv("2027-05-17 00:00") - JUST)
    assert stage() == "resting"
    updated.go(clock, "2027-05-17 00:00")
    assert (stage(), terms(updated.alpha)["fund"]) == ("issued", kyiv("2027-05-20 00:00"))


def test_remarks_go_to_the_metering_administrator_and_the_reports_follow_its_answer(updated, clock):
    updated.set(metering_email="ako@example.test")
    correction = updated.correct("planned")
    updated.go(clock, kyiv("2027-05-15 00:00") - JUST)
    services.send_remark(correction=correction, text="It was 11", **by(updated.alpha.admin))
    assert "It was 11" not in pages_as(updated.beta.admin).get(correction.get_absolute_url()).text
    for term, end, step in (
        ("pass_remarks", "05-18", services.pass_remarks),
        ("answers", "05-22", services.close_remarks),
    ):
        updated.go(clock, kyiv(f"2027-{end} 00:00") - JUST)
        assert (stage(), f"{term}.overdue" in told(updated.settler)) == ("answers", False)
        updated.go(clock, f"2027-{end} 00:00")
        assert f"{term}.overdue" in told(updated.settler)
        updated.send("metering", metering(1, 1, alpha="0,11", beta=None), is_certified=True)
        step(correction=correction, **by(updated.settler))
    work()
    assert "It was 11" in mail_to("ako@example.test")
    assert (stage(), updated.report(updated.alpha, "correction").debit_net) == ("issued", NET // 2)


def test_a_correction_act_has_three_working_days(updated, clock):
    updated.correct()
    act = updated.send_act(updated.report(updated.beta, "correction"))
    updated.go(clock, kyiv("2027-05-15 00:00") - JUST)
    assert (Act.objects.get(pk=act.pk).state, "correction_acts.overdue" in told(updated.settler)) == (
        "sent",
        True,
    )
    updated.go(clock, "2027-05-15 00:00")
    assert Act.objects.get(pk=act.pk).is_tacit


def test_the_updated_data_is_due_on_the_15th_of_the_second_month(updated, clock):
    updated.go(clock, kyiv("2027-05-16 00:00") - JUST)
    assert "updated_data.overdue" not in told(updated.settler)
    updated.go(clock, "2027-05-16 00:00")
    assert "updated_data.overdue" in told(updated.settler)


def test_a_correction_names_the_data_that_it_lacks_and_goes_on_when_that_comes(updated, clock):
    correction = updated.correct("planned")
    updated.enter("points", {"point": "ZB2", "member": BETA, "first_date": LONG_BEFORE})
    updated.go(clock, "2027-05-17 00:00")
    assert (
        "ZB2: Metering: nothing is given" in pages_as(updated.settler).get(correction.get_absolute_url()).text
    )
    updated.go(clock, kyiv("2027-05-18 00:00") - JUST)
    assert (stage(), "correction_reports.overdue" in told(updated.settler)) == ("calculating", False)
    updated.go(clock, "2027-05-18 00:00")
    assert "correction_reports.overdue" in told(updated.settler)
    updated.send(
        "metering", metering(1, 31, alpha=None, beta="0,0").replace("ZB,", "ZB2,"), is_certified=True
    )
    assert stage() == "issued"


def test_an_upload_waits_while_a_corrections_reports_are_made_so_that_its_shares_add_up(updated, monkeypatch):
    correction = services.open_correction(
        first_date=updated.report(updated.alpha).first_date,
        role="brp",
        ground="court",
        reason="1",
        **by(updated.settler),
    )
    with monkeypatch.context() as patch:
        patch.setattr(
            "balancing.corrections.jobs.make_reports", type("Idle", (), {"order": lambda *_, **__: None})
        )
        work()
        waiting = updated.send("metering", metering(2, 2, alpha="0,20"), is_certified=True)
    assert (stage(), waiting.state) == ("issuing", "waiting")
    advance.order([{"correction_id": str(correction.pk)}], now=correction.created_at)
    work()
    waiting.refresh_from_db()
    assert (account_af(correction), waiting.state) == ((0, NET, NET), "taken")


def test_a_cancelled_correction_leaves_no_task(updated):
    correction = updated.correct("planned")
    services.cancel_correction(correction=correction, reason="Wrong data", **by(updated.settler))
    assert ("remarks" in terms(), terms(correction), "correction_cancelled" in told(updated.beta.admin)) == (
        False,
        {},
        True,
    )


def test_a_member_moved_back_in_time_to_a_new_group_is_charged_once_through_the_correction(march):
    delta = march.join("Delta", 4)
    leaving = {"party": ALPHA, "member": ALPHA, "first_date": LONG_BEFORE, "last_date": day(0)}
    march.enter("members", leaving, {"party": delta.code, "member": ALPHA, "first_date": day(1)})
    march.correct()
    nets = [
        [each.totals.gross for each in party.reports.order_by("serial")] for party in (march.alpha, delta)
    ]
    assert nets == [[-MONTH_DEBT, MONTH_DEBT], [0, -MONTH_DEBT]]
