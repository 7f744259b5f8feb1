"""A table in the offer form: which days it replaces, and what the form asks about it."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from auctions.rules.steps import Step
from core.accounts.roles import Role
from core.layouts.models import KnownLayout
from core.rules.trading_time import DAY as ONE_DAY
from tests.offer_entry.offering import LONG_DAY, PlainForm, in_force, need_over
from tests.support.auctions import DAY, announced, offer
from tests.support.cast import api_as, make_user

pytestmark = pytest.mark.usefixtures("clock")

NEXT = DAY + ONE_DAY
SECOND_DAY = "date;hour;price;volume\n2027-01-16;2;2600;40"
OUR_OWN = "Заявка\nD;T;Q;P\n15.01.2027;0;60;{price}"
SAID = {f"layout-offer-column-{at}": name for at, name in enumerate(["date", "hour", "volume_mw", "price"])}
SAID["layout-offer-counting"] = "from_zero"


def file(text):
    return SimpleUploadedFile("offer.csv", text.encode())


@pytest.fixture
def auction(officer, alpha):
    auction = announced(officer, need=need_over(DAY, NEXT))
    offer(auction, alpha, (DAY, 1, 2500_00, 60), (NEXT, 1, 2500_00, 60))
    return auction


def test_one_days_file_keeps_the_other_days_and_says_so(auction, alpha):
    form = PlainForm(alpha.admin, auction)
    form.press("preview", file=file(SECOND_DAY))
    assert "The other days are kept: 2027-01-15." in form.text
    form.press("send")
    assert in_force(auction)["A1"] == [Step(DAY, 1, 2500_00, 60), Step(NEXT, 2, 2600_00, 40)]


@pytest.mark.parametrize(("rows", "box"), [("", {"clear_other_days": "1"}), ("\n2027-01-15;1;;", {})])
def test_another_day_is_cleared_on_request_or_by_its_empty_rows(auction, alpha, rows, box):
    form = PlainForm(alpha.admin, auction)
    form.press("preview", file=file(SECOND_DAY + rows), **box)
    assert ("The other days are cleared: 2027-01-15." in form.text) == bool(box)
    form.press("send")
    assert in_force(auction)["A1"] == [Step(NEXT, 2, 2600_00, 40)]


def test_the_api_replaces_the_whole_offer_and_names_the_days_that_it_clears(auction, alpha):
    url = f"/api/v1/auctions/{auction.pk}/offer-table/"
    [note] = api_as(alpha.admin).post(url, {"file": file(SECOND_DAY)}, format="multipart").json()["notes"]
    assert (note["code"], "2027-01-15" in note["message"]) == ("other_days_cleared", True)
    assert in_force(auction)["A1"] == [Step(NEXT, 2, 2600_00, 40)]


def test_another_auctions_table_is_one_sentence(auction, alpha):
    table = "date;hour;price;volume\n" + "".join(
        f"2027-02-0{day};{hour};1;1\n" for day in (1, 2) for hour in range(1, 25)
    )
    answer = api_as(alpha.admin).post(
        f"/api/v1/auctions/{auction.pk}/offer-table/", {"file": file(table)}, format="multipart"
    )
    [fault] = answer.json()["error"]["faults"]
    assert fault["message"].startswith(
        "The table is for 2027-02-01 – 2027-02-02, and the auction doesn't buy"
    )


def test_a_layout_is_asked_once_for_the_company_and_can_be_changed(auction, alpha, beta):
    form = PlainForm(alpha.admin, auction)
    assert form.press("preview", file=file(OUR_OWN.format(price=98765))) == 400
    assert "Say how to read the table" in form.text
    assert [form.press("preview", **SAID), form.press("send")] == [200, 302]
    assert in_force(auction)["A1"][0] == Step(DAY, 1, 98765_00, 60)
    assert "98765" not in repr(list(KnownLayout.objects.values()))

    colleague = PlainForm(make_user(Role.TRADER, alpha), auction)
    assert colleague.press("read", file=file(OUR_OWN.format(price=2700))) == 200
    assert "C – Volume, MW; D – Price, UAH/MW; Numbers from 0" in colleague.text
    assert colleague.fields["hour-1"][:2] == ["2700.00", "60"]
    assert PlainForm(beta.admin, auction).press("read", file=file(OUR_OWN.format(price=2700))) == 400

    colleague.press("", file=file(OUR_OWN.format(price=70)), **{"layout-ask": "1"})
    assert colleague.fields["layout-offer-column-2"] == ["volume_mw"]
    colleague.press("read", **{"layout-offer-column-2": "price", "layout-offer-column-3": "volume_mw"})
    assert colleague.fields["hour-1"][:2] == ["60.00", "70"]
    assert KnownLayout.objects.get().columns["2"] == "price"


def test_answers_that_dont_fit_are_asked_again_and_not_remembered(auction, alpha):
    form = PlainForm(alpha.admin, auction)
    form.press("read", {2: ["2400", "5"]}, file=file(OUR_OWN.format(price=2700)))
    assert form.press("read", **SAID | {"layout-offer-column-3": "-"}) == 400
    assert "The column “price” is missing." in form.text
    assert form.press("change") == 200
    assert (form.fields["hour-2"][:2], KnownLayout.objects.count()) == (["2400", "5"], 0)


@pytest.mark.parametrize(("answer", "hours"), [("clock", [3, 4, 5, 6]), ("written", [3, 4, 4, 5])])
def test_the_form_asks_about_an_hour_given_twice_on_the_long_day(officer, alpha, answer, hours):
    auction = announced(officer, need=need_over(LONG_DAY))
    table = "date;hour;price;volume\n" + "".join(
        f"{LONG_DAY};{hour};{100 + n};1\n" for n, hour in enumerate([3, 4, 4, 5])
    )
    form = PlainForm(alpha.admin, auction)
    for unanswered in ({"pasted": table}, {}):
        form.press("preview", **unanswered)
        assert "gives hour 4 twice and no hour 25" in form.text
    assert [form.press("preview", **{"layout-offer-repeated": answer}), form.press("send")] == [200, 302]
    assert [step.hour for step in in_force(auction)["A1"]] == hours
    assert not KnownLayout.objects.exists()
