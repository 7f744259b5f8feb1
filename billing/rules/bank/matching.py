"""Proposes how to book each entry. Entries are taken in order, so that two never pay the same debt."""

from collections import defaultdict
from itertools import combinations
from typing import NamedTuple, TypeVar

from billing.rules.bank.books import (
    Action,
    Booked,
    Books,
    Certainty,
    Claim,
    Match,
    Option,
    Ordered,
    Share,
    Typed,
)
from billing.rules.bank.evidence import Directory, Evidence
from billing.rules.bank.returns import names_case_of, opposites, originals, quotes, says_returned
from billing.rules.bank.statement import Entry
from core.rules import formats
from core.rules.i18n import _
from core.tables.texts import words

T = TypeVar("T")

KEEP, IGNORE = Option(Action.KEEP), Option(Action.IGNORE)
TYPED_WITHIN_DAYS = 5
_MOST_COMBINED = 12


class _Guess(NamedTuple):
    option: Option
    doubt: str = ""
    original: Booked | None = None
    """The entry that it reverses."""

    def doubted(self, doubt: str) -> "_Guess":
        return self._replace(doubt=f"{self.doubt} {doubt}".strip())


class Matcher:
    def __init__(self, books: Books) -> None:
        self.directory, self.outsiders = Directory(books), books.outsiders
        self.claims = books.claims
        self.due = {claim.case: claim.due for claim in books.claims}
        self.typed, self.ordered = list(books.typed), list(books.ordered)
        self.unallocated = books.unallocated
        self.booked: dict[int, list[Booked]] = defaultdict(list)
        for each in books.booked:
            self.booked[each.entry.amount].append(each)

    def match(self, entry: Entry, id: str) -> Match:
        """Later entries are matched as if this one were booked as proposed, under `id`."""
        found = self.directory.evidence(entry, self.ordered)
        link, payment = self._link(entry, found), self._payment(entry, found)
        guesses = [each for each in self._ranked(entry, found, link, payment) if each]
        if not found.company:
            guesses += self._without_company(entry)
        guesses = (self._with_cancelling if self.unallocated else self._with_reversals)(entry, found, guesses)
        best = guesses[0] if guesses else None

        options = [guess.option for guess in guesses] or [KEEP]
        options += [self._spread(entry, [claim]) for claim in self._open(entry, found.claims)]
        by_key: dict[str, Option] = {}
        for option in (*options, KEEP, IGNORE):
            by_key.setdefault(option.key, option)
        doubts = tuple(filter(None, [*found.doubts, best and best.doubt]))
        company, original = found.company.id if found.company else None, best.original if best else None
        match = Match(
            options=tuple(by_key.values()),
            certainty=Certainty.NONE if not best else Certainty.DOUBTFUL if doubts else Certainty.SURE,
            company=original.company if original else company,
            holder=found.holder.id if found.holder else None,
            grounds=(*found.grounds, *([_("sum")] if best and best.option.shares and not best.doubt else [])),
            doubts=doubts,
            ordered=found.ordered or self._line_like(entry, options[0]),
            other_lines=tuple(filter(None, (self._line_like(entry, option) for option in options[1:]))),
        )
        self._assume(
            Booked(id=id, entry=entry, company=company, shares=match.proposal.shares), match, original
        )
        return match

    def _without_company(self, entry: Entry) -> list[_Guess]:
        """A sum alone proves nothing, so what has it is offered and never proposed."""
        ordered = {line.case for line in self.ordered if line.amount == entry.amount}
        options = [
            Option(Action.LINK, (Share(each.case, each.amount),), (each.id,))
            for each in self.typed
            if each.amount == entry.amount
        ]
        options += [
            self._spread(entry, [claim])
            for claim in self._open(entry, self.claims)
            if self.due[claim.case] == entry.amount or entry.amount in claim.act_sums or claim.case in ordered
        ]
        if entry.counterparty.account in self.outsiders:
            first = _Guess(IGNORE, _("Earlier entries with this account were marked as other business."))
        elif options:
            first = _Guess(KEEP, _("No company is found, but a debt or a typed payment has its sum."))
        else:
            return []
        return [first, *map(_Guess, options)]

    def _ranked(
        self, entry: Entry, found: Evidence, link: _Guess | None, payment: _Guess | None
    ) -> list[_Guess | None]:
        """A payment typed in about then comes first. An older one yields to a debt that is still open."""
        near = [each for each in self._typed(entry, found) if _is_near(each, entry)]
        if (
            not payment
            or payment.option == KEEP
            or (link and link.option.targets[0] in {each.id for each in near})
        ):
            return [link, payment]
        cases = {share.case for share in payment.option.shares}
        linked = [each for each in self.typed if link and each.id in link.option.targets]
        if alike := [each for each in near + linked if each.case in cases]:
            message = _("A payment of %(sum)s UAH was typed in for %(day)s. Check that this is another one.")
            doubt = message % {"sum": formats.uah(abs(alike[0].amount)), "day": formats.day(alike[0].date)}
            payment = payment.doubted(doubt)
        return [payment, link]

    def _typed(self, entry: Entry, found: Evidence) -> list[Typed]:
        cases = {claim.case for claim in found.named or found.claims}
        alike = [each for each in self.typed if each.case in cases and each.amount * entry.amount > 0]
        return sorted(alike, key=lambda each: (not _has_number(each, entry), abs(each.date - entry.date)))

    def _link(self, entry: Entry, found: Evidence) -> _Guess | None:
        typed = self._typed(entry, found)
        near = [each for each in typed if _is_near(each, entry)]
        groups = [*([each] for each in near), *_combinations(near), *([each] for each in typed)]
        group = next((group for group in groups if sum(each.amount for each in group) == entry.amount), None)
        if not group:
            return None
        shares = tuple(Share(each.case, each.amount) for each in group)
        option = Option(Action.LINK, shares, tuple(each.id for each in group))
        if other := [each for each in group if each.date != entry.date and not _has_number(each, entry)]:
            message = _("The payment was typed in with another day, %s, and another number.")
            return _Guess(option, message % formats.day(other[0].date))
        return _Guess(option)

    def _open(self, entry: Entry, claims: list[Claim]) -> list[Claim]:
        return [claim for claim in claims if self.due[claim.case] * entry.amount > 0]

    def _spread(self, entry: Entry, claims: list[Claim]) -> Option:
        shares, left = [], entry.amount
        for claim in claims:
            if amount := min(left, self.due[claim.case], key=abs):
                shares.append(Share(claim.case, amount))
                left -= amount
        return Option(Action.PAY, tuple(shares))

    def _payment(self, entry: Entry, found: Evidence) -> _Guess | None:
        if found.named:
            return self._named_payment(entry, found)
        claims = self._open(entry, found.claims)
        if exact := [claim for claim in claims if self.due[claim.case] == entry.amount]:
            doubt = (
                _("It names no act, and several have this sum. The oldest is proposed.") if exact[1:] else ""
            )
            return _Guess(self._spread(entry, exact[:1]), doubt)
        for claim in claims:
            if self._line_like(entry, option := self._spread(entry, [claim])):
                return _Guess(option)
        for group in _combinations(claims):
            if sum(self.due[claim.case] for claim in group) == entry.amount:
                return _Guess(self._spread(entry, group), _("It names no act, but these add up to its sum."))
        if len(claims) == 1 and abs(entry.amount) < abs(self.due[claims[0].case]):
            return _Guess(self._spread(entry, claims), _("It names no act, and is less than the only debt."))
        if found.company:
            return _Guess(KEEP, _("It names no act, and no debt of this company has its sum."))
        return None

    def _named_payment(self, entry: Entry, found: Evidence) -> _Guess:
        claims = self._open(entry, found.named)
        if not claims:
            message = _("It is for %s, where nothing can be paid now. It is early, or paid twice.")
            return _Guess(KEEP, message % found.named[0].label)
        option, due = self._spread(entry, claims), sum(self.due[claim.case] for claim in claims)
        if abs(entry.amount) > abs(due):
            message = _("It is %s UAH more than is due. That much is kept as unallocated.")
            return _Guess(option, message % formats.uah(abs(entry.amount - due)))
        if found.ordered and found.ordered.amount != entry.amount:
            return _Guess(option, _("The order was for %s UAH.") % formats.uah(-found.ordered.amount))
        is_an_act = len(claims) == 1 and entry.amount in claims[0].act_sums
        if entry.amount == due or is_an_act or self._line_like(entry, option) or found.ordered:
            return _Guess(option)
        return _Guess(option, _("It pays a part: %s UAH stays due.") % formats.uah(abs(due - entry.amount)))

    def _line_like(self, entry: Entry, option: Option) -> Ordered | None:
        """The line that an entry without our id carries out."""
        lines = (line for line in self.ordered if not line.is_cancelled and line.amount == entry.amount)
        return next((line for line in lines if option.shares == (Share(line.case, line.amount),)), None)

    def _with_reversals(self, entry: Entry, found: Evidence, guesses: list[_Guess]) -> list[_Guess]:
        """An opposite entry with the party can always be reversed. The rest decides only what comes first."""
        earlier = originals(entry, found, self.booked[-entry.amount])
        if not earlier:
            return guesses
        reversals, rival = (
            [_reversal(entry, each) for each in earlier],
            guesses[0] if guesses else _Guess(KEEP),
        )
        if _is_likely_return(entry, found, earlier[0], rival):
            return [*reversals, *guesses]
        if rival.doubt or rival.option == KEEP:
            rival = rival.doubted(
                _("It may be the return of the entry of %s.") % formats.day(earlier[0].entry.date)
            )
        return [rival, *guesses[1:], *reversals]

    def _with_cancelling(self, entry: Entry, found: Evidence, guesses: list[_Guess]) -> list[_Guess]:
        """Money that has come back in full pays nothing."""
        others = opposites(entry, found, self.unallocated)
        if not others:
            return guesses
        other = others[0].entry
        message = _("%(sum)s UAH of %(day)s went the other way and is unallocated too.")
        doubt = message % {"sum": formats.uah(abs(other.amount)), "day": formats.day(other.date)}
        cancelling = [_Guess(Option(Action.CANCEL, targets=(each.id,)), doubt) for each in others]
        if other.amount == -entry.amount:
            return [*cancelling, *guesses]
        return [(guesses[0] if guesses else _Guess(KEEP)).doubted(doubt), *guesses[1:], *cancelling]

    def _assume(self, booked: Booked, match: Match, original: Booked | None) -> None:
        option = match.proposal
        if option.action == Action.LINK:
            self.typed = [each for each in self.typed if each.id not in option.targets]
        else:
            for case, amount in option.shares:
                self.due[case] = self.due.get(case, 0) - amount
        if match.ordered:
            self.ordered.remove(match.ordered)
        if original:
            self.booked[original.entry.amount].remove(original)
        else:
            self.booked[booked.entry.amount].append(booked)


def _combinations(items: list[T]) -> list[list[T]]:
    """Of two or more, the smallest first."""
    few = items[:_MOST_COMBINED]
    return [list(group) for size in range(2, len(few) + 1) for group in combinations(few, size)]


def _has_number(typed: Typed, entry: Entry) -> bool:
    return bool(entry.document) and words(typed.reference.lstrip("№ 0")) == words(entry.document.lstrip("0"))


def _is_near(typed: Typed, entry: Entry) -> bool:
    return abs((typed.date - entry.date).days) <= TYPED_WITHIN_DAYS or _has_number(typed, entry)


def _reversal(entry: Entry, original: Booked) -> _Guess:
    shares = tuple(Share(case, -amount) for case, amount in original.shares)
    doubt = _("It looks like the return of the entry of %s.") % formats.day(original.entry.date)
    is_sure = entry.is_reversal and quotes(entry, original.entry)
    return _Guess(Option(Action.REVERSE, shares, (original.id,)), "" if is_sure else doubt, original)


def _is_likely_return(entry: Entry, found: Evidence, original: Booked, rival: _Guess) -> bool:
    """Rather than the `rival`, which may be a refund."""
    if entry.is_reversal:
        return True
    says_so, is_quoted = says_returned(entry), quotes(entry, original.entry)
    if not rival.option.shares:
        return says_so or is_quoted
    names_another = bool(found.named) and not names_case_of(found, original)
    return says_so and (is_quoted or (bool(rival.doubt) and not names_another))
