"""Alpha as a BRP: December's report, a correction with a remark, a refund in an order, and pre-default."""

from datetime import date

from django.core.files.base import ContentFile

from balancing.bank.services import book_statements
from balancing.corrections.services import open_correction, send_remark
from balancing.daily.jobs import order_checks
from balancing.daily.services import save_settings
from balancing.guarantees.services import add_instrument
from balancing.orders.services import make_order, request_refund
from balancing.register.lists import LISTS
from balancing.register.services import enter_rows
from balancing.rounds.models import Round
from balancing.standing.certificates import issue_certificate
from balancing.standing.models import Certificate
from balancing.uploads.services import send_inputs
from core.jobs.pieces import run_pieces
from core.rules.systems import System
from core.rules.trading_time import trading_hours
from core.switching.services import switch_system
from tests.balancing.cases import SPECIAL, account_number
from tests.bank.files import Row, camt
from tests.guards.market import NOW
from tests.guards.words import words

DECEMBER = date(2026, 12, 1)


def add_balancing(alpha, *, staff, ours):
    """Gives the ids for addresses under `balancing/`."""
    switch_system(system=System.BALANCING, is_on=True, **staff)
    alpha.refresh_from_db(fields=["roles"])
    alpha.roles = [*alpha.roles, "brp"]
    alpha.save(update_fields=["roles"])
    market = save_settings(first_date=DECEMBER, special_iban=SPECIAL, checks_guarantees=True, **staff)
    code = alpha.eic
    for name, row in {
        "parties": {
            "role": "brp",
            "escrow_iban": account_number(1),
            "is_supplier": True,
            "short_name": words("A"),
        },
        "members": {"name": words("Member")},
        "points": {"point": "Z1", "name": words("Point")},
    }.items():
        enter_rows(
            listed=LISTS[name], rows=[{"party": code, "member": code, "first_date": DECEMBER, **row}], **staff
        )
    for kind, header, cells in (
        ("prices", "imbalance_price,dam_price", "5000,4000"),
        ("contracts", "member,sold_mwh,sold_bilateral_mwh", f"{code},-9,0"),
        ("metering", "point,output_mwh,consumption_mwh", "Z1,0,10"),
    ):
        rows = (f"{day},{hour},{cells}" for day, hour in trading_hours(DECEMBER, date(2026, 12, 31)))
        file = ContentFile("\n".join([f"date,hour,{header}", *rows]).encode(), name=f"{words(kind)}.csv")
        upload = send_inputs(kind=kind, file=file, is_certified=True, **staff)
    run_pieces()

    party = alpha.balancing_parties.get()
    report, named = party.reports.get(), {"issuer": words("Bank"), "number": words("G")}
    instrument = add_instrument(party=party, form="cash", amount=1_00, first_date=DECEMBER, **named, **staff)
    deposit = Row(10**9, words("Deposit"), name=words("Payer"), day=NOW.date())
    book_statements(
        files=[ContentFile(camt(deposit, account=party.escrow_iban, opening=0), name="bank.xml")], **staff
    )
    request_refund(party=party, amount=1_00, **ours)
    order = make_order(**staff)
    correction = open_correction(
        first_date=DECEMBER, role="brp", ground="planned", reason=words("Data"), **staff
    )
    order_checks(market, now=NOW)
    run_pieces()
    send_remark(correction=correction, text=words("Remark"), **ours)
    issue_certificate(market, now=NOW)
    things = {
        "parties": party,
        "inputs": upload,
        "periods": Round.objects.get(kind_code="monthly"),
        "reports": report,
        "cases": report.bill.case,
        "orders": order,
        "transfers": order.transfers.get(),
        "instruments": instrument,
        "checks": party.assessments.get(),
        "certificates": Certificate.objects.get(),
        "corrections": correction,
    }
    return {word: each.pk for word, each in things.items()}
