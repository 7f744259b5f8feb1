"""What an entry says about whose it is and what it is for."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from billing.rules.bank.books import Books, Claim, Company, Ordered
from billing.rules.bank.mentions import is_unmistakable, mentions
from billing.rules.bank.statement import Entry, same_account
from core.rules.codes import code_label, is_rnokpp
from core.rules.i18n import _


@dataclass
class Evidence:
    company: Company | None = None
    holder: Company | None = None
    claims: list[Claim] = field(default_factory=list)
    """All of the company's."""
    named: list[Claim] = field(default_factory=list)
    ordered: Ordered | None = None
    grounds: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


class Directory:
    def __init__(self, books: Books) -> None:
        self.companies = {company.id: company for company in books.companies}
        self.claims = {claim.case: claim for claim in books.claims}
        self._by_edrpou = {company.edrpou: company for company in books.companies}
        holders = Counter(iban for company in books.companies for iban in set(company.ibans))
        self._by_iban = {iban: each for each in books.companies for iban in each.ibans if holders[iban] == 1}
        self._claims_of: dict[str, list[Claim]] = defaultdict(list)
        for claim in books.claims:
            self._claims_of[claim.company].append(claim)
        self._open_numbers = [
            (number, claim)
            for claim in books.claims
            if claim.due
            for number in claim.numbers
            if is_unmistakable(number)
        ]

    def evidence(self, entry: Entry, ordered: list[Ordered]) -> Evidence:
        found = Evidence(ordered=_order_line(entry, ordered))
        self._identify(entry, found)
        if found.company is None:
            return found
        found.claims = self._claims_of[found.company.id]
        if found.ordered and self.claims[found.ordered.case].company != found.company.id:
            found.doubts.append(
                _("It has the number of order line %s, which is for another company.") % found.ordered.id
            )
            found.ordered = None
        if found.ordered:
            found.named = [self.claims[found.ordered.case]]
            found.grounds.append(_("payment order"))
            if found.ordered.is_cancelled:
                found.doubts.append(
                    _("Order %s was cancelled, but the bank has paid it.") % found.ordered.order
                )
        else:
            found.named = [
                claim
                for claim in found.claims
                if any(mentions(entry.purpose, each) for each in claim.numbers)
            ]
            found.grounds += [_("number")] if found.named else []
        return found

    def _identify(self, entry: Entry, found: Evidence) -> None:
        party = entry.counterparty
        found.company = found.holder = company = self._by_edrpou.get(party.edrpou) or self._by_iban.get(
            party.account
        )
        if company is None:
            found.company = self._named_company(entry, found.ordered)
            if found.company and (party.edrpou or party.account or not found.ordered):
                message = _("Neither the %(code)s nor the account is that of %(name)s.")
                found.doubts.append(message % _named(found.company))
            return
        if party.edrpou == company.edrpou:
            found.grounds.append(_("RNOKPP") if is_rnokpp(company.edrpou) else _("EDRPOU"))
        elif party.edrpou:
            found.doubts.append(
                _("The account is that of %(name)s, but the %(code)s isn't.") % _named(company)
            )
        if any(same_account(party.account, iban) for iban in company.ibans):
            found.grounds.append("IBAN")
        elif party.account and entry.amount < 0:  # a company may pay from any account
            found.doubts.append(_("It went to an account that %s hasn't given us.") % company.name)

    def _named_company(self, entry: Entry, ordered: Ordered | None) -> Company | None:
        if ordered:
            return self.companies[self.claims[ordered.case].company]
        named = {claim.company for number, claim in self._open_numbers if mentions(entry.purpose, number)}
        return self.companies[named.pop()] if len(named) == 1 else None


def _named(company: Company) -> dict[str, str]:
    return {"name": company.name, "code": code_label(company.edrpou)}


def _order_line(entry: Entry, ordered: list[Ordered]) -> Ordered | None:
    return next((line for line in ordered if carries_out(entry, line.id)), None)


def carries_out(entry: Entry, line_id: str) -> bool:
    """Some banks number a payment anew, so the line's id is in its purpose too."""
    return entry.amount <= 0 and (line_id == entry.document or mentions(entry.purpose, line_id))
