"""One provider's decade, and the step that its stage asks of somebody."""

from contextlib import suppress
from decimal import Decimal

from django.db import transaction
from django.utils import timezone

from billing.acts.issuing import issue_act
from billing.payments.services import record_refund
from billing.signatures.services import Proof
from billing.signing import services as acts
from core.rules.refusals import Refusal
from core.rules.trading_time import TradingHour
from settlement.fuel.services import report_station_fuel
from tests.settlement.flow import Flow

# Enough fuel for any output, so that COMPL takes nothing.
FUEL = {"quantity": "900000", "certified_quantity": "1000000"}


class Books(Flow):
    def __init__(self, market, settlement):
        provider = settlement.provider
        provider.admin, self.market = provider.members.get(), market
        super().__init__(provider, market.settler)

    @staticmethod
    def attempt(step, *args):
        with suppress(Refusal), transaction.atomic():
            step(*args)

    @property
    def inputs(self):
        self.settlement.refresh_from_db()
        return super().inputs

    @property
    def is_at_rest(self):
        """Done, or waiting only for the clock."""
        return self.account.stage in ("paid", "no_awards", "delivery", "contested")

    def take_next_step(self):
        self.settlement.refresh_from_db()
        account = self.account
        if account.overpaid:
            self.refund(account.overpaid)
        elif account.stage in ("inputs", "refused", "correction"):
            self._issue(by_operator=account.stage == "correction" and self.market.chance.random() < 0.5)
        elif account.stage == "issued":
            self.submit(account.open_act)
        elif account.stage == "submitted":
            self.sign(account.open_act, self._on_paper())
        elif account.stage == "signature":
            act = next(act for act in account.signed if act.lacks_signatures)
            acts.sign_again(act=act, proof=self._on_paper(), **self.officer)
        elif account.stage == "invoicing":
            act = next(debt.act for debt in account.debts if debt.unpaid)
            self.invoice(act)
            if self.provider.vat_number:
                self.register(act)
        else:
            self.pay(account.payable, reference=f"P{next(self.market.serials)}")

    def refund(self, amount):
        facts = {"paid_date": timezone.localdate(), "reference": f"R{next(self.market.serials)}"}
        record_refund(case=self.settlement, amount=amount, **facts, **self.officer)

    def send_inputs(self, **figures):
        """Every unit of a plant reports the plant's one meter."""
        market, inputs = self.market, self.inputs
        for code, unit in inputs.units.items():
            output = [(*at, market.output_mwh[market.plant_of[code], TradingHour(*at)]) for at in unit.won_mw]
            self.inputs_for(code, output, **FUEL, **figures)
        burned = {
            "quantity": Decimal(FUEL["quantity"]),
            "heat_quantity": Decimal(5000),
            "other_quantity": Decimal(0),
        }
        for station in inputs.blocks:
            report_station_fuel(
                settlement=self.settlement, station=station, fuel="gas", **burned, **self.accountant
            )

    def _issue(self, *, by_operator):
        if self.inputs.calculation:
            issue_act(case=self.settlement, **(self.officer if by_operator else self.accountant))
        elif self.inputs.statement.gas_price_cap is None:
            self.market.enter_prices()
        else:
            self.send_inputs()

    def _on_paper(self):
        return Proof(signer_name="The Chair", signer_position="Chair", signed_date=timezone.localdate())
