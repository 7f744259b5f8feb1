"""ISO 20022's camt.053, versions .02 and .08.

It isn't held to its schema, which banks break in fields that don't matter. What does matter is checked here.
"""

import re
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from typing import TypeAlias

from lxml import etree

from billing.rules.bank.statement import Entry, Party, Statement, clean_account, clean_code
from core.rules.amounts import to_scaled
from core.rules.i18n import _
from core.rules.printable import one_line
from core.rules.refusals import BadInput, TooLarge
from core.rules.trading_time import FIRST_DATE, KYIV, LAST_DATE
from core.tables.cells import shown

Element: TypeAlias = etree._Element

_MOST_TAGS = 1_500_000
_AMOUNT = re.compile(r"\+?(?:\d{1,13}(?:\.\d{0,18})?|\.\d{1,18})", re.ASCII)
_SIGNS = {"CRDT": 1, "DBIT": -1}
_NOT_BOOKED = ("PDNG", "INFO", "FUTR")
_NO_REFERENCE = ("", "NOTPROVIDED", "NONREF")


def read_camt(text: str) -> list[Statement]:
    root = _parsed(text)
    statements = root.xpath("descendant-or-self::BkToCstmrStmt/Stmt")
    if not statements:
        message = _("This XML holds no camt.053 statement. It begins with “%s”.")
        first = next(root.iterchildren("*"), root) if root.tag == "Document" else root
        raise BadInput("not_a_statement", message % shown(first.tag))
    return [_statement(each) for each in statements]


def _parsed(text: str) -> Element:
    """With nothing fetched or expanded, and without namespaces, which is all that tells most versions apart."""
    if "<!DOCTYPE" in text:
        raise BadInput("xml_entities", _("The XML declares a DTD or entities, which a statement may not."))
    if text.count("<") + text.count("=") > _MOST_TAGS:
        raise TooLarge("statement_too_large", _("The statement is too long. Export a shorter period."))
    parser = etree.XMLParser(
        encoding="utf-8", resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(
            re.sub(r"^<\?xml\s[^>]*>", "", text.strip("\ufeff\x1a\0 \t\r\n")).encode(), parser
        )
    except etree.XMLSyntaxError as error:
        message = _("The XML is damaged or cut short at line %s. Export it from the bank again.")
        raise BadInput("bad_xml", message % error.lineno) from None
    for element in root.iter("*"):
        element.tag = element.tag.rpartition("}")[2]
    return root


def _statement(statement: Element) -> Statement:
    entries = statement.findall("Ntry")
    booked = [entry for entry in entries if _is_booked(entry)]
    # A statement in pages has interim balances where a page begins or ends.
    interim = _balances(statement, "ITBD")
    opening = _balances(statement, "OPBD") or _balances(statement, "PRCD")
    closing = _balances(statement, "CLBD")
    opening, closing = (opening or interim[:1])[:1], (closing or interim[0 if opening else 1 :])[-1:]
    amounts = [each.find("Amt") for each in (*opening, *closing, *booked)]
    currencies = [
        _text(statement, "Acct/Ccy"),
        *(each.get("Ccy", "") for each in amounts if each is not None),
    ]
    return Statement(
        number=_text(statement, "Id"),
        owner=_party(statement.find("Acct/Ownr"), statement.find("Acct")),
        currencies=tuple(dict.fromkeys(filter(None, (each.strip().upper() for each in currencies)))),
        opening=_signed(opening[0]) if opening else None,
        closing=_signed(closing[0]) if closing else None,
        entries=tuple(map(_entry, booked)),
        pending=len(entries) - len(booked),
    )


def _balances(statement: Element, code: str) -> list[Element]:
    return [each for each in statement.findall("Bal") if _text(each, "Tp/CdOrPrtry/Cd") == code]


def _is_booked(entry: Element) -> bool:
    status = _text(entry, "Sts/Cd", "Sts/Prtry", "Sts")
    if status != "BOOK" and status not in _NOT_BOOKED:
        raise _bad_field(entry, "Sts", status)
    return status == "BOOK"


def _entry(element: Element) -> Entry:
    whole = Entry(
        amount=_signed(element),
        date=_day(element),
        purpose=_text(element, "AddtlNtryInf"),
        bank_references=_references(element, "AcctSvcrRef"),
        batch=_text(element, "NtryDtls/Btch/PmtInfId", "NtryDtls/Btch/MsgId"),
        is_reversal=_text(element, "RvslInd").lower() in ("true", "1"),
    )
    details = element.findall("NtryDtls/TxDtls")
    if len(details) == 1:
        return _detailed(whole, details[0])
    currency = element.find("Amt").get("Ccy")
    parts = [_detailed(replace(whole, amount=_share(each, whole, currency)), each) for each in details]
    if all(part.amount for part in parts) and sum(part.amount for part in parts) == whole.amount:
        return replace(whole, parts=tuple(parts))
    # Charges or an exchange hide what each transfer came to, so the sum stays whole.
    parties = {part.counterparty for part in parts}
    return replace(
        whole,
        purpose="; ".join(dict.fromkeys(filter(None, (part.purpose for part in parts)))) or whole.purpose,
        counterparty=parties.pop() if len(parties) == 1 else Party(),
    )


def _share(details: Element, whole: Entry, currency: str | None) -> int:
    sign = _SIGNS.get(_text(details, "CdtDbtInd"), 1 if whole.amount > 0 else -1)
    for path in ("Amt", "AmtDtls/TxAmt/Amt", "AmtDtls/InstdAmt/Amt"):
        if (amount := details.find(path)) is not None and amount.get("Ccy") == currency:
            return sign * _kopecks(details, path)
    return 0


def _detailed(entry: Entry, details: Element) -> Entry:
    is_reversal = entry.is_reversal or details.find("RtrInf") is not None
    # Money that comes back keeps the roles that its parties had when it went.
    roles = ["Dbtr", "Cdtr"] if entry.amount > 0 else ["Cdtr", "Dbtr"]
    parties = [
        _party(details.find(f"RltdPties/{role}"), details.find(f"RltdPties/{role}Acct"))
        for role in (reversed(roles) if is_reversal else roles[:1])
    ]
    words = _texts(details, "RmtInf/Ustrd") + _texts(details, "RmtInf/Strd/AddtlRmtInf")
    numbers = _texts(details, "RmtInf/Strd/RfrdDocInf/Nb") + _texts(details, "RmtInf/Strd/CdtrRefInf/Ref")
    purpose = "; ".join(filter(None, [" ".join(words), *(f"№ {number}" for number in numbers)]))
    return replace(
        entry,
        counterparty=next((party for party in parties if party != Party()), Party()),
        purpose=purpose or _text(details, "AddtlTxInf") or entry.purpose,
        document=next(iter(_references(details, "Refs/EndToEndId", "Refs/InstrId")), ""),
        bank_references=entry.bank_references + _references(details, "Refs/AcctSvcrRef"),
        batch=_text(details, "Refs/PmtInfId") or entry.batch,
        is_reversal=is_reversal,
    )


def _party(party: Element | None, account: Element | None) -> Party:
    ids = [f"{start}Id/{kind}/Othr/Id" for start in ("", "Pty/") for kind in ("OrgId", "PrvtId")]
    return Party(
        name=_text(party, "Nm", "Pty/Nm"),
        edrpou=clean_code(_text(party, *ids)),
        account=clean_account(_text(account, "Id/IBAN", "Id/Othr/Id")),
    )


def _signed(element: Element) -> int:
    mark = _text(element, "CdtDbtInd")
    if mark not in _SIGNS:
        raise _bad_field(element, "CdtDbtInd", mark)
    return _SIGNS[mark] * _kopecks(element, "Amt")


def _kopecks(element: Element, path: str) -> int:
    text = _text(element, path)
    kopecks = to_scaled(Decimal(text), 2) if _AMOUNT.fullmatch(text) else None
    if kopecks is None:
        raise _bad_field(element, path, text)
    return kopecks


def _day(entry: Element) -> date:
    text = _text(entry, "BookgDt/Dt", "BookgDt/DtTm", "ValDt/Dt", "ValDt/DtTm")
    try:
        moment = datetime.fromisoformat(text if "T" in text else text[:10])
    except ValueError:
        raise _bad_field(entry, "BookgDt", text) from None
    if not FIRST_DATE.year <= moment.year <= LAST_DATE.year:
        raise _bad_field(entry, "BookgDt", text)
    return (moment.astimezone(KYIV) if moment.tzinfo else moment).date()


def _references(element: Element, *paths: str) -> tuple[str, ...]:
    return tuple(text for path in paths if (text := _text(element, path)).upper() not in _NO_REFERENCE)


def _texts(element: Element, path: str) -> list[str]:
    return [text for each in element.findall(path) if (text := one_line(each.text or ""))]


def _text(element: Element | None, *paths: str) -> str:
    """At the first of the paths that has any."""
    found = () if element is None else (text for path in paths for text in _texts(element, path))
    return next(iter(found), "")


def _bad_field(element: Element, name: str, value: str) -> BadInput:
    message = (
        _("The %(element)s at line %(line)s has “%(value)s” as its %(name)s, which can't be read.")
        if value
        else _("The %(element)s at line %(line)s has no %(name)s.")
    )
    facts = {"element": element.tag, "line": element.sourceline, "name": name, "value": shown(value)}
    return BadInput("bad_statement", message % facts)
