from datetime import date

import pytest

from auctions.results.services import publish_results
from auctions.rules.steps import HourNeed
from core.accounts.roles import Role
from core.notices.models import Mail
from core.notices.outbox import body_of
from tests.appeals.cases import filed, published, upheld
from tests.settlement.flow import go
from tests.support.auctions import DAY, announced, offer, publish
from tests.support.cast import api_as, make_user, pages_as

pytestmark = pytest.mark.usefixtures("clock")


def told(provider, event):
    notices = api_as(provider.admin).get("/api/v1/notices/").json()["results"]
    return next(notice["outcome"] for notice in notices if notice["event"] == f"results.{event}")


def mailed(user, event):
    return body_of(Mail.objects.get(to=user.email, event=f"results.{event}")).replace("\xa0", " ")


def test_each_reader_is_told_their_own_outcome_and_the_running_term_in_their_language(
    officer, alpha, beta, gamma
):
    ukrainian = make_user(Role.TRADER, alpha, language="uk")
    auction = announced(officer, need=[HourNeed(DAY, hour, 124) for hour in range(1, 12)])
    offer(auction, alpha, *[(hour, 2500_00, 124) for hour in range(1, 11)])
    offer(auction, beta, (1, 2600_00, 50))
    publish(auction, officer)
    won = "You won 1,240 MW·h for 3.1 m UAH at your offered prices, without VAT."
    for text in (mailed(alpha.admin, "published"), pages_as(alpha.admin).get("/notices/").text):
        assert won in text
        assert "The appeal period ends on 2027-01-12 24:00" in text
    assert "1 240 МВт·год на 3,1 млн грн без ПДВ" in mailed(ukrainian, "published")
    assert "Період оскарження спливає 12.01.2027 24:00 за київським часом." in mailed(ukrainian, "published")
    assert told(beta, "published") == "You won nothing."
    assert told(gamma, "published") == "The operator bought 1,240 MW·h of the 1,364 needed."


def test_a_correction_says_what_it_takes_away_in_the_hours_that_it_reaches(clock, officer, alpha, beta):
    """Published on Thursday after final results, it reaches Saturday's hour but not Friday's."""
    hours = [(DAY, 1), (date(2027, 1, 16), 1)]
    auction = announced(officer, need=[HourNeed(*hour, 100) for hour in hours])
    for provider, price in ((alpha, 1000_00), (beta, 2000_00)):
        offer(auction, provider, *[(*hour, price, 60) for hour in hours])
    publish(auction, officer)
    upheld(filed(auction, beta), officer, now=go(clock, "2027-01-14 15:00"), exclude=["A1"])
    assert told(alpha, "corrected") == (
        "The correction takes away 60 MW·h. The value of your awards falls by 60,000.00 UAH without VAT. "
        "You hold 60 MW·h for 60,000.00 UAH at your offered prices, without VAT. "
        "Until the correction is final, the earlier results stand."
    )
    assert told(beta, "corrected").startswith(
        "The correction gives you 20 MW·h more. The value of your awards rises by 40,000.00"
    )
    go(clock, "2027-01-16 00:00")
    assert told(beta, "final").startswith("You won 100 MW·h for 200,000.00 UAH")
    assert told(beta, "published").startswith("You won 80 MW·h for 160,000.00 UAH")


def test_a_sealed_outcome_stays_out_of_mail_until_it_is_final(clock, officer, alpha, beta):
    published(officer, alpha, beta, edition_code="2022-05")
    assert told(beta, "published").startswith("You won 40 MW·h for 80,000.00 UAH")
    assert "MW" not in mailed(beta.admin, "published")
    assert "confidential for now" in mailed(beta.admin, "published")
    go(clock, "2027-01-13 00:00")
    assert "You won 40 MW·h" in mailed(beta.admin, "final")


def test_a_notice_leaves_out_what_the_plant_had_already_sold(clock, officer, alpha, beta):
    """Of Alpha's 200 MW, the second auction gets the cheapest 50."""
    first, second = (announced(officer, need=[HourNeed(DAY, 1, 150)]) for _twice in range(2))
    offer(first, alpha, (1, 1000_00, 150))
    offer(second, alpha, (1, 1000_00, 30), (1, 2000_00, 120))
    publish(first, officer)
    publish_results(auction=second, actor=officer, now=go(clock, "2027-01-11 13:00"))
    cut = "100 MW·h of accepted offers don't count: the plant had already sold that capacity."
    held = "50 MW·h for 70,000.00 UAH at your offered prices, without VAT."
    assert told(alpha, "published") == f"You won {held} {cut}"
    assert told(beta, "published") == "The operator bought 50 MW·h of the 150 needed."
    upheld(filed(second, alpha), officer, exclude=["A1"])
    assert told(alpha, "corrected").startswith(
        "The correction takes away 50 MW·h. The value of your awards falls by 70,000.00"
    )
