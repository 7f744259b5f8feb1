"""What a reader is told where a page used to leave them guessing."""

import re

from django.utils.html import strip_tags

from core.notices.models import Mail
from core.notices.outbox import body_of
from tests.support.auctions import announced, offer, publish
from tests.support.cast import make_unit, pages_as


def test_the_results_say_from_whom_the_reserve_was_bought(clock, officer, alpha, beta, gamma):
    auction = announced(officer)
    offer(auction, gamma, (1, 3000_00, 50))
    offer(auction, beta, (1, 2000_00, 50))
    offer(auction, alpha, (1, 1000_00, 40))
    offer(auction, alpha, (1, 1500_00, 30), unit=make_unit(alpha, "A2"))
    publish(auction, officer)
    page = pages_as().get(f"/auctions/{auction.pk}/results/").text
    table = re.search(r"By provider.*?<tbody>(.*?)</tbody>", page, re.DOTALL)[1]
    assert strip_tags(table.replace("<", " <")).split() == [
        *("Alpha", "70", "70", "1,214.29", "85,000.00"),
        *("Beta", "50", "30", "2,000.00", "60,000.00"),
        *("Gamma", "50", "0", "—", "0.00"),
    ]


def test_an_empty_price_with_no_imported_hours_gets_one_sentence_and_not_240_faults(clock, settler):
    page = pages_as(settler).post("/prices/day-ahead/", {"first_date": "2027-01-01", "source": "The market"})
    assert page.context["form"].errors == {"price": ["Type the price, or import the decade's hours first."]}


def test_the_menu_marks_only_the_section_that_a_page_is_in(clock, auditor):
    page = pages_as(auditor).get("/audit/verify/").text
    assert re.findall(r'aria-current="\w+">([^<]+)', page) == ["Audit log"]


def test_a_form_with_nothing_to_choose_from_says_so_instead(clock, registrar):
    client = pages_as(registrar)
    assert "the Register has none yet" in client.get("/cross-sections/new/", follow=True).text
    assert "no provider to ask yet" in client.get("/providers/inquiries/new/", follow=True).text
    assert "No company is in the Register yet." in client.get("/register/").text
    assert "No provider is found." in client.get("/register/?search=x").text


def test_a_request_for_information_proposes_the_third_working_day(clock, registrar, alpha):
    assert 'value="2027-01-14"' in pages_as(registrar).get("/providers/inquiries/new/").text


def test_a_page_says_kyiv_time_once_and_a_mail_at_each_deadline(clock, officer, alpha):
    auction = announced(officer)
    offer(auction, alpha, (1, 1000_00, 40))
    publish(auction, officer)
    at = f"/auctions/{auction.pk}/"
    trader = ["/", "/notices/", at, f"{at}offers/", f"{at}results/", f"{at}appeals/", f"{at}opened-offers/"]
    for reader, addresses in [(alpha.admin, trader), (officer, ["/", "/auctions/", "/auctions/new/"])]:
        client = pages_as(reader)
        for address in addresses:
            assert client.get(address).text.count("Kyiv time") == 1, address
    assert "2027-01-12 24:00" in pages_as(alpha.admin).get("/").text
    mail = Mail.objects.get(to=alpha.admin.email, event="results.published")
    assert "2027-01-12 24:00 Kyiv time" in body_of(mail)
