from io import BytesIO
from zipfile import ZipFile

import pytest
from django.db.models import Sum
from playwright.sync_api import expect

from auctions.rules.steps import HourNeed
from billing.ledger.models import Posting
from billing.signing.services import submit_act
from tests.bank.desk import Desk
from tests.bank.files import camt
from tests.billing.market_kind import on_paper
from tests.settlement.flow import THURSDAY, Flow
from tests.support.auctions import DAY, announced, finalise, offer
from tests.support.browser import assert_accessible
from tests.support.cast import make_provider, make_unit

# Each provider's 10 MWh earn 1458.96 each, or 17,507.52 with VAT.
PROVIDERS, TOTAL = 15, 15 * 17_507_52


@pytest.fixture
def submitted(transactional_db, clock, officer, settler, quick_pdfs):
    """Every third act is sent on paper."""
    auction = announced(officer, need=[HourNeed(DAY, 1, 10 * PROVIDERS)])
    providers = [make_provider(f"Plant {number:02}") for number in range(PROVIDERS)]
    for number, provider in enumerate(providers):
        offer(auction, provider, (1, 2000_00, 10), unit=make_unit(provider, f"U{number}"))
    finalise(auction, officer)
    clock.move_to(THURSDAY)
    flows = [Flow(provider, settler) for provider in providers]
    flows[0].prices()
    for number, flow in enumerate(flows):
        flow.inputs_for(f"U{number}", [(DAY, 1, 10)])
        flow.act = flow.issue()
        proof = flow.proof(flow.act.issued.pdf) if number % 3 else on_paper()
        submit_act(act=flow.act, proof=proof, **flow.accountant)
    return flows


def file(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


def test_fifteen_providers_go_from_submitted_acts_to_reconciled_payments_in_ten_forms(
    browser_as, submitted, settler
):
    page, forms = browser_as(settler), []
    page.expose_function("formSent", lambda: forms.append(page.url))
    page.add_init_script("addEventListener('submit', () => formSent(), true)")

    def press(name):
        with page.expect_navigation():
            page.get_by_role("button", name=name).click()

    def download(link):
        return page.request.get(link.get_attribute("href")).body()

    page.goto("/billing/desk/")
    assert_accessible(page)
    press("Record outside checks")
    expect(page.get_by_role("checkbox", checked=True)).to_have_count(5)
    page.get_by_label("How it was checked").fill("The originals came today")
    press("Record them as valid")

    page.goto("/billing/desk/")
    press("Sign acts")
    acts = ZipFile(BytesIO(download(page.get_by_role("link", name="Download these acts"))))
    with ZipFile(signed := BytesIO(), "w") as archive:
        for number, name in enumerate(acts.namelist()):
            archive.writestr(f"{number}.p7s", submitted[0].operator_key.sign(acts.read(name)))
    page.get_by_label("Signature files").set_input_files(file("signed.zip", signed.getvalue()))
    assert_accessible(page)
    press("Upload the signatures")
    expect(page.locator(".figures dd")).to_have_text(["15", "0"])

    for flow in submitted:
        flow.bill(flow.act)
    page.goto("/billing/desk/")
    page.get_by_role("link", name="Tick all on this page").click()
    expect(page.get_by_role("checkbox", checked=True)).to_have_count(PROVIDERS)
    press("New payment order")
    press("Make the order")

    bank = Desk(submitted[0])
    [order] = bank.get("payment-orders/")["results"]
    page.goto("/billing/bank-statements/")
    page.locator("input[type=file]").set_input_files(
        file("bank.xml", camt(*map(bank.row_for, order["lines"])))
    )
    press("Upload")
    press("Book the statement")

    page.goto("/billing/desk/")
    expect(page.get_by_text("Nothing is waiting to be signed or paid.")).to_be_visible()
    assert len(forms) == 8
    assert {flow.account.stage for flow in submitted} == {"paid"}
    assert (set(bank.states(order)), bank.unallocated()) == ({"paid"}, [])
    books = dict(Posting.objects.values_list("book").annotate(Sum("amount")))
    assert (books["company"], books["bank"]) == (0, -TOTAL)
