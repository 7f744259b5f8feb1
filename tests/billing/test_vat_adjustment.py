"""70 MWh in place of 80 take away 14,589.60, and 2,917.92 of VAT."""

from datetime import date

from billing.invoices.tax import record_vat_adjustment
from tests.settlement.flow import refused, tasks_of
from tests.support.cast import api_as, pages_as


def test_a_lowering_correction_asks_for_its_vat_adjustment(ready):
    first, accountant = ready.bill(), ready.provider.admin
    entry = {"number": "12", "registered_date": date(2027, 1, 21), **ready.accountant}
    assert refused(record_vat_adjustment, act=first, **entry).code == "nothing_to_adjust"
    ready.meter(70, 30)
    act = ready.sign()
    assert (act.vat_to_adjust, list(tasks_of(accountant))) == (2917_92, ["act.vat_adjustment"])
    assert "2,917.92" in pages_as(accountant).get(f"/acts/{act.pk}/vat-adjustment/").text

    record_vat_adjustment(act=act, **entry)
    mended = api_as(accountant).post(
        f"/api/v1/acts/{act.pk}/vat-adjustment/", {"number": "13", "registered_date": "2027-01-21"}
    )
    assert (mended.json()["vat_adjustment"]["number"], tasks_of(accountant)) == ("13", {})


def test_only_what_a_registered_tax_invoice_holds_is_adjusted(ready):
    ready.sign()
    ready.meter(70, 30)
    assert ready.sign().vat_to_adjust == 0
    ready.bill(ready.account.signed[0])
    ready.meter(80, 30)
    assert ready.sign().vat_to_adjust == 0
    ready.meter(60, 30)
    assert ready.sign().vat_to_adjust == 2917_92
