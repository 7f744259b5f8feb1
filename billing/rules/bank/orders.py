"""A payment order, written for the bank as ISO 20022's pain.001.001.09 or as a table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any

from lxml import etree
from lxml.builder import ElementMaker

from billing.rules.bank.statement import HRYVNIA, Entry, Party
from core.rules.amounts import uah_text
from core.rules.codes import is_rnokpp
from core.rules.printable import one_line
from core.rules.trading_time import KYIV
from core.tables.writers import Heading, Sheet

LONGEST_TEXT = 140
"""Of a name or a purpose, by the schema."""

_NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:pain.001.001.09"
E = ElementMaker(namespace=_NAMESPACE, nsmap={None: _NAMESPACE})

# The bank reads these, so they are Ukrainian whoever asks.
_HEADINGS = [
    "Номер документа",
    "Дата документа",
    "ЄДРПОУ платника",
    "Рахунок платника",
    "Отримувач",
    "ЄДРПОУ отримувача",
    "Рахунок отримувача",
    "Валюта",
]


@dataclass(frozen=True, kw_only=True)
class Transfer:
    id: str
    """It comes back in the statement, as the end-to-end id."""
    payee: Party
    amount: int
    purpose: str
    payer: Party | None = None
    """Where it isn't the order's, as with an escrow account."""


@dataclass(frozen=True, kw_only=True)
class Order:
    id: str
    created_at: datetime
    date: date
    payer: Party
    transfers: Sequence[Transfer]

    @property
    def by_payer(self) -> dict[Party, list[Transfer]]:
        groups: dict[Party, list[Transfer]] = {}
        for transfer in self.transfers:
            groups.setdefault(transfer.payer or self.payer, []).append(transfer)
        return groups


def purpose_of(id: str, *, what: str, acts: Sequence[str], invoices: Sequence[str] = (), vat: int) -> str:
    """The fullest wording that fits. An act, the VAT and the line's id are never left out."""
    end = f"у т.ч. ПДВ {uah_text(vat).replace('.', ',')} грн" if vat else "без ПДВ"
    by_acts = f"{'акти' if acts[1:] else 'акт'} № {', '.join(acts)}"
    other_numbers = [number for number in invoices if number not in acts]
    grounds = [f"{what}, {by_acts}, рах. № {', '.join(other_numbers)}"] if other_numbers else []
    first_act = f"акт № {acts[0]}{' та ін.' if acts[1:] else ''}"
    grounds += [f"{what}, {by_acts}", f"{what}, {first_act}", first_act.replace("а", "А", 1)]
    wordings = [one_line(f"{ground}, {end}. {id}") for ground in grounds]
    return next((each for each in wordings if len(each) <= LONGEST_TEXT), wordings[-1])


def taken_apart(entry: Entry, order: Order) -> list[Entry]:
    """The order's transfers, where the bank shows only their total, paid or reversed."""
    sign = 1 if entry.is_reversal else -1
    is_whole = len(order.transfers) == 1 and (entry.counterparty.edrpou or entry.counterparty.account)
    if is_whole or entry.amount != sign * sum(each.amount for each in order.transfers):
        return [entry]
    return [
        replace(
            entry, amount=sign * each.amount, counterparty=each.payee, purpose=each.purpose, document=each.id
        )
        for each in order.transfers
    ]


def to_pain(order: Order) -> bytes:
    created_at = order.created_at.astimezone(KYIV).isoformat(timespec="seconds")
    initiator = E.InitgPty(*_party(order.payer))
    header = E.GrpHdr(E.MsgId(order.id), E.CreDtTm(created_at), *_totals(order.transfers), initiator)
    payments = [
        E.PmtInf(
            E.PmtInfId(order.id if payer == order.payer else transfers[0].id),
            E.PmtMtd("TRF"),
            E.BtchBookg("false"),  # so that the statement shows each transfer
            *_totals(transfers),
            E.ReqdExctnDt(E.Dt(order.date.isoformat())),
            E.Dbtr(*_party(payer)),
            E.DbtrAcct(E.Id(E.IBAN(payer.account)), E.Ccy(HRYVNIA)),
            E.DbtrAgt(_bank(payer)),
            *map(_transfer, transfers),
        )
        for payer, transfers in order.by_payer.items()
    ]
    document = E.Document(E.CstmrCdtTrfInitn(header, *payments))
    return etree.tostring(document, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _totals(transfers: Sequence[Transfer]) -> list[Any]:
    return [E.NbOfTxs(str(len(transfers))), E.CtrlSum(uah_text(sum(each.amount for each in transfers)))]


def _transfer(transfer: Transfer) -> Any:
    return E.CdtTrfTxInf(
        E.PmtId(E.InstrId(transfer.id), E.EndToEndId(transfer.id)),
        E.Amt(E.InstdAmt(uah_text(transfer.amount), Ccy=HRYVNIA)),
        E.CdtrAgt(_bank(transfer.payee)),
        E.Cdtr(*_party(transfer.payee)),
        E.CdtrAcct(E.Id(E.IBAN(transfer.payee.account))),
        E.RmtInf(E.Ustrd(one_line(transfer.purpose)[:LONGEST_TEXT])),
    )


def _party(party: Party) -> list[Any]:
    kind, scheme = ("PrvtId", "RNRCT") if is_rnokpp(party.edrpou) else ("OrgId", "USRC")
    code = E(kind, E.Othr(E.Id(party.edrpou), E.SchmeNm(E.Prtry(scheme))))
    return [E.Nm(one_line(party.name)[:LONGEST_TEXT]), E.Id(code), E.CtryOfRes("UA")]


def _bank(party: Party) -> Any:
    """A Ukrainian IBAN holds its bank's code after the check digits."""
    return E.FinInstnId(E.ClrSysMmbId(E.ClrSysId(E.Prtry("SEP")), E.MmbId(party.account[4:10])))


def to_sheet(order: Order) -> Sheet:
    rows = [
        (
            each.id,
            order.date,
            payer.edrpou,
            payer.account,
            each.payee.name,
            each.payee.edrpou,
            each.payee.account,
            HRYVNIA,
            each.amount,
            each.purpose,
        )
        for payer, transfers in order.by_payer.items()
        for each in transfers
    ]
    return Sheet(order.id, [*_HEADINGS, Heading("Сума", 2), "Призначення платежу"], rows)
