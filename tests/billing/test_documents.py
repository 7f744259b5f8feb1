"""What a chief accountant looks for."""

from billing.acts.issuing import issue_act
from billing.invoices.services import replace_invoice, sign_invoice
from billing.signatures.selectors import provider_signature
from billing.signatures.services import Proof
from billing.signing.services import refuse_act
from core.installation.models import OperatorProfile
from settlement.acts import figures
from tests.settlement.flow import refused, upload
from tests.settlement.signing import national_key
from tests.settlement.test_documents import text_of
from tests.signatures.documents import xades, zipped
from tests.support.cast import api_as, pages_as
from tests.support.pdfs import sound


def shown(file):
    sound(file.read())
    return text_of(file)


def test_an_act_its_invoice_a_correction_and_a_refusal_have_their_particulars(flow):
    OperatorProfile.objects.update(place="м. Київ", bank_name="АТ «Перший банк»", signer_authority="Статуту")
    provider = flow.provider
    provider.bank_name = "АТ «Другий банк»"
    provider.signer_authority = "довіреності № 5"
    provider.save()
    act = issue_act(case=flow.complete().settlement, is_dated_at_period_end=True, **flow.accountant)
    text = shown(act.issued.pdf)
    for part in (
        f"№ {provider.edrpou}-270111/1 від 20.01.2027",
        f"за договором № {provider.contract_number} від 01.01.2022",
        "Місце складання: м. Київ",
        "на підставі довіреності № 5",
        "на підставі Статуту",
        "105,000000 1 458,96 153 190,80",
        "ПДВ 30 638,16 грн (тридцять тисяч шістсот тридцять вісім гривень 16 копійок)",
        f"Додаток 1 до Акта № {provider.edrpou}-270111/1",
        f"Додаток 2 до Акта № {provider.edrpou}-270111/1",
    ):
        assert part in text

    invoice = shown(flow.invoice(flow.sign(flow.submit(act))).pdf)
    for part in ("ПДВ 20 %", "1 458,96", "АТ «Другий банк»"):
        assert part in invoice

    flow.meter(70, 30)
    assert (
        refused(issue_act, case=flow.settlement, is_dated_at_period_end=True, **flow.accountant).status == 400
    )
    correcting = flow.submit(issue_act(case=flow.settlement, reason="замінено лічильник", **flow.accountant))
    assert "Причина коригування: замінено лічильник." in shown(correcting.issued.pdf)
    refuse_act(act=correcting, defects=["Немає акта заміни", "Немає пломби"], **flow.officer)
    assert all(
        part in shown(correcting.refusal)
        for part in ("Мотивована відмова", "Немає акта заміни", "Немає пломби")
    )


def test_another_signer_does_not_act_on_the_registered_signers_authority(ready):
    ready.provider.signer_authority = "Статуту"
    ready.provider.save()
    act = issue_act(case=ready.settlement, signer_name="The Deputy", **ready.accountant)
    assert act.issued.parties["provider"]["signer_authority"] == ""


def test_the_page_asks_for_a_corrections_reason_and_calculates_twice(ready, monkeypatch):
    ready.sign()
    ready.meter(70, 30)
    pages, url = pages_as(ready.settler), f"{ready.url}correct/"
    seen, loads, load = pages.get(url).context["seen"], [], figures.load_inputs
    monkeypatch.setattr(figures, "load_inputs", lambda settlement: loads.append(1) or load(settlement))
    assert "A new meter" in pages.post(url, {"seen": seen, "reason": "A new meter"}, follow=True).text
    assert len(loads) == 2


def test_an_invoice_is_signed_once_and_its_replacement_again(ready):
    act = ready.bill()
    first, due_at = act.invoice, act.payment_deadline.due_at
    sign_invoice(act=act, proof=ready.proof(first.pdf), **ready.accountant)
    assert (provider_signature(first.pdf).verdict, act.payment_deadline.due_at) == ("verified", due_at)
    assert "Signature on the invoice" in pages_as(ready.settler).get(act.get_absolute_url()).text
    assert (
        refused(sign_invoice, act=act, proof=ready.proof(first.pdf), **ready.accountant).code
        == "already_signed"
    )

    second = replace_invoice(act=act, number="8", reason="Number", **ready.accountant)
    assert refused(sign_invoice, act=act, proof=ready.proof(first.pdf), **ready.accountant).status == 400
    paper = {"signer_name": "The Director", "signer_position": "Director", "signed_date": "2027-01-21"}
    assert api_as(ready.provider.admin).post(f"/api/v1/acts/{act.pk}/invoice/sign/", paper).status_code == 200
    assert provider_signature(second.pdf).is_paper


def test_the_operator_cannot_file_a_container_that_holds_another_companys_act(ready):
    act = ready.submit()
    key, files = (
        national_key(ready.operator_key),
        {"ours.pdf": act.issued.pdf.read(), "theirs.pdf": b"%PDF-rival"},
    )
    files |= {
        f"META-INF/signatures{name[0]}.xml": xades(key, content, uri=name) for name, content in files.items()
    }
    proof = Proof(signature=upload("acts.asice", zipped(files)))
    assert refused(ready.sign, act, proof).code == "several_documents"
