"""Run inside an upgraded installation: finishes what release 1.0.0 left open, from the instant it was stored."""

import json
from datetime import timedelta
from tempfile import NamedTemporaryFile

from django.db import transaction
from django.db.models import Max

from auctions.appeals.models import Appeal, Stage
from auctions.appeals.services import answer_appeal, end_appeal
from auctions.details.models import Auction
from auctions.offers.models import OfferVersion
from billing.balances.reconciliation import reconcile
from billing.payments.models import Payment
from billing.payments.services import record_payment, reverse_payment
from config.cli import main
from core.accounts.models import User
from core.deadlines.sweep import sweep
from core.rules.trading_time import kyiv_date

OFFICER = User.objects.get(role="administrator")
STORED_AT = Auction.objects.aggregate(last=Max("created_at"))["last"]


def close_the_appeal():
    appeal = Appeal.objects.get(answered_at=None)
    trader = User.objects.filter(company=appeal.provider_id, role="provider_admin").first()
    answer_appeal(appeal=appeal, decision="rejected", answer="No fault.", actor=OFFICER, now=STORED_AT)
    end_appeal(appeal=appeal, ending=Stage.CLOSED, letter="", actor=trader, now=STORED_AT)
    appeal.refresh_from_db()
    assert (appeal.ending, appeal.answer_deadline.state) == (Stage.CLOSED, "met")


def pay_the_rest():
    """The stored acts are paid in two parts, so one is half-paid once its second is reversed."""
    second, today = Payment.objects.filter(number=2).latest("paid_date"), kyiv_date(STORED_AT)
    case, by = second.case, {"actor": OFFICER, "now": STORED_AT}

    def balance():
        return reconcile(company_id=case.provider_id, since=today, until=today, now=STORED_AT).closing

    reverse_payment(payment=second, reason="The bank returned it.", **by)
    assert balance() == -second.amount
    record_payment(case=case, amount=second.amount, paid_date=today, reference="The rest", **by)
    assert balance() == 0


def clear_the_open_gate():
    offers = OfferVersion.objects.filter(auction__gate_closes_at__gt=STORED_AT)
    (auction,) = {offer.auction for offer in offers}
    sweep(now=auction.gate[1] + timedelta(minutes=5))
    result = auction.results.get()
    assert result.disclosure.accepted_mw > 0
    for offer in offers:
        with NamedTemporaryFile("w") as receipt:
            json.dump(offer.receipt, receipt)
            receipt.flush()
            assert main(["verify", result.disclosure.record.content.path, "--receipt", receipt.name]) == 0


with transaction.atomic():
    close_the_appeal()
    pay_the_rest()
    clear_the_open_gate()
    transaction.set_rollback(True)
