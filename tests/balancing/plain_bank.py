"""A bank that knows nothing of the platform: it moves what it is told to, and reports that later."""

from collections import Counter, defaultdict

from tests.balancing.cases import account_number

OUTSIDE = account_number(500)


class PlainBank:
    def __init__(self, market):
        self.market, self.money, self.unreported = market, Counter(), defaultdict(list)
        self.reported, self.executed, self.returned = {}, [], set()

    def move(self, amount, payer, payee, purpose, **facts):
        """A guarantor has no account that the platform knows."""
        for account, other, signed in ((payer, payee, -amount), (payee, payer, amount)):
            self.money[account] += signed
            iban = other if other.startswith("UA") else OUTSIDE
            self.unreported[account].append(self.market.row(signed, purpose, iban=iban, **facts))

    def execute(self, transfer):
        self.executed.append(transfer)
        payer = transfer.payer["account"] or f"guarantor of {transfer.party.code}"
        self.move(transfer.amount, payer, transfer.payee["account"], transfer.wording)

    def send_back(self, transfer):
        self.returned.add(transfer)
        accounts = transfer.payee["account"], transfer.payer["account"]
        self.move(transfer.amount, *accounts, f"Повернення {transfer}", is_reversal=True)

    def report(self, account):
        """Each statement repeats the last entry of the one before."""
        if not (rows := self.unreported.pop(account, None)):
            return None
        rows, self.reported[account] = [*self.reported.get(account, []), *rows], rows[-1:]
        opening = self.money[account] - sum(each.amount for each in rows)
        return self.market.statement(account, *rows, opening=opening)
