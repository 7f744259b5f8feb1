"""What a system gives `billing` to have its acts issued, signed, invoiced, paid and booked."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any, ClassVar, NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from billing.rules.flow import Flow, Step
from core.deadlines.term import Term
from core.files.models import StoredFile
from core.rules.refusals import Fault, Refusal
from core.rules.totals import Totals

Row = Any
"""A `Case`, `Act` or `IssuedAct`. Their models ask the kind, so it can't import them."""


class Terms(NamedTuple):
    """A term's permission tells whose it is."""

    act: Term
    """To sign and send the first act. The kind starts it, as `Case.act_deadline`."""
    new_act: Term
    review: Term
    """The other party's. Where silence signs, it lapses, and its `on_due` is `sign_by_silence`."""
    payment: Term


class Wording(NamedTuple):
    """For documents, which are in Ukrainian."""

    service: str
    short: str
    """For a payment's purpose: "оплата за …"."""
    company: str = "Учасник ринку"
    operator: str = "ОСП"
    for_company: str = "Від Учасника ринку"
    for_operator: str = "Від ОСП"
    workbook: str = "погодинний розрахунок"
    workbook_name: str = "hours.xlsx"


@dataclass(frozen=True, kw_only=True)
class Figures:
    """What an act would say now, for the whole period."""

    lines: list[dict[str, Any]]
    """Each has `unit` (a code), `name`, `delivered` in watt-hours and `amount` in kopecks, and what the kind adds."""
    totals: Totals
    vat_percent: Decimal
    inputs_digest: str
    outcome_digest: str
    """Equal for figures between which there is nothing to correct."""
    contracts: Sequence[tuple[str, date | None]] = ()
    basis: StoredFile | None = None
    """A document that the company signed, and that the figures rest on."""
    remarks: Sequence[Fault] = ()
    source: Any = None
    """Whatever `Kind.papers` needs."""


class Papers(NamedTuple):
    template: str
    """It extends `billing/pdf/act.html`."""
    context: Mapping[str, Any]
    statement: Mapping[str, Any]
    """All that `rezerv settle` needs."""
    workbook: bytes


class Kind(ABC):
    code: ClassVar[str]
    """Stored for good."""
    title: ClassVar[StrOrPromise]
    route: ClassVar[str]
    """Of a case's page."""
    flow: ClassVar[Flow]
    terms: ClassVar[Terms]
    wording: ClassVar[Wording]
    has_vat: ClassVar[bool] = True
    has_own_bank: ClassVar[bool] = False
    """Its system orders and books its money, so it is in no payment order or set-off of `billing`."""
    is_signed_one_way: ClassVar[bool] = False
    """Both parties sign with a qualified signature, or both on paper."""
    model_name: ClassVar[str] = "case"
    """Of its subclass of `Case`, if it has one."""
    act_template: ClassVar[str] = "billing/act.html"
    issue_template: ClassVar[str] = "billing/issue.html"
    lines_template: ClassVar[str] = "billing/parts/act_lines.html"
    invoice_template: ClassVar[str] = "billing/pdf/invoice.html"
    volume_label: ClassVar[StrOrPromise] = _("Delivered, MWh")
    """Empty where the lines have no volume."""

    known: ClassVar[dict[str, "Kind"]] = {}

    @abstractmethod
    def last_date(self, first_date: date) -> date: ...

    @abstractmethod
    def mark(self, case: Row) -> str:
        """What tells the case from the company's others of the same days, in its name and its acts' numbers."""

    @abstractmethod
    def figures(self, case: Row, *, now: datetime) -> Figures:
        """Refuses while an input is missing."""

    @abstractmethod
    def papers(self, issued: Row, figures: Figures) -> Papers: ...

    @abstractmethod
    def is_outdated(self, act: Row) -> bool:
        """Whether an open act no longer follows from the inputs in force."""

    def review(self, case: Row, *, now: datetime) -> None:  # noqa: B027
        """An act or a signature has changed. Bring the case's own state up to date; it is locked."""

    def follow_prices(self, *, since: date, until: date | None, now: datetime) -> None:  # noqa: B027
        """A price or rate of those days has changed. The lock `SEVERAL_CASES` is held."""

    def announce_day_ahead_price(self, first_date: date, *, actor: Row, now: datetime) -> None:  # noqa: B027
        """A decade's price is set for the first time."""

    def operator_account(self) -> Mapping[str, str]:
        """`iban` and `bank_name`, where the money doesn't pass through the account in the operator's details."""
        return {}

    def counter_sale(self, issued: Row) -> Totals | None:
        """What the payer has sold to the payee, where an act's totals are the balance of two sales."""
        return None

    def payment_event_date(self, case: Row) -> date | None:
        """The day from which payment is counted, if that isn't the signature's or the invoice's."""
        return None

    def qualifier(self, line: Mapping[str, Any]) -> str:
        """What tells a unit's lines apart."""
        return ""

    def signed_inputs(self, act: Row) -> list[StoredFile]:
        """The operator signs only over a good signature on the last of these."""
        return [act.issued.basis] if act.issued.basis else []

    def bars(self, case: Row, step: Step) -> Refusal | None:
        """Why this case lacks a step of the table."""
        return None

    def doubts_before_payment(self, case: Row) -> list[Fault]:
        return []

    def page_context(self, case: Row) -> dict[str, Any]:
        """For `act_template` and `issue_template`."""
        return {}

    @property
    def package(self) -> str:
        return self.__module__.partition(".")[0]

    @property
    def needs_invoice(self) -> bool:
        return Step.INVOICE in self.flow.transitions


def register(kind: Kind) -> None:
    """Call it from the app's `ready`."""
    Kind.known[kind.code] = kind
