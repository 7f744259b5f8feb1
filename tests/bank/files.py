"""Statements of our own making. No file from a Ukrainian bank was to be had; the layouts are from manuals."""

from dataclasses import dataclass
from datetime import date
from xml.sax.saxutils import escape

from core.rules.amounts import uah_text
from core.rules.printable import printable

OUR_IBAN, OUR_CODE = "UA213223130000026007233566001", "99000005"
THEIR_IBAN, THEIR_CODE = "UA903052992990004149123456789", "00990001"
DAY = date(2027, 1, 25)


@dataclass(frozen=True)
class Row:
    amount: int
    purpose: str = "Оплата за послуги"
    edrpou: str = THEIR_CODE
    iban: str = THEIR_IBAN
    name: str = 'ТОВ "Альфа"'
    document: str = ""
    reference: str = ""
    day: date = DAY
    document_day: date | None = None
    status: str = "BOOK"
    is_reversal: bool = False


def _amount(kopecks, currency="UAH"):
    mark = "DBIT" if kopecks < 0 else "CRDT"
    return f'<Amt Ccy="{currency}">{uah_text(abs(kopecks))}</Amt><CdtDbtInd>{mark}</CdtDbtInd>'


def details(row):
    role = "Cdtr" if (row.amount < 0) != row.is_reversal else "Dbtr"
    return f"""<TxDtls><Refs><EndToEndId>{row.document or "NOTPROVIDED"}</EndToEndId></Refs>{_amount(row.amount)}
<RltdPties><{role}><Pty><Nm>{escape(printable(row.name))}</Nm><Id><OrgId><Othr><Id>{row.edrpou}</Id></Othr></OrgId></Id></Pty></{role}>
<{role}Acct><Id><IBAN>{row.iban}</IBAN></Id></{role}Acct></RltdPties>
<RmtInf><Ustrd>{escape(printable(row.purpose))}</Ustrd></RmtInf></TxDtls>"""


def camt(*rows, account=OUR_IBAN, currency="UAH", opening=10**11, off_by=0, inside=details):
    closing = opening + sum(row.amount for row in rows if row.status == "BOOK") + off_by
    balances = "".join(
        f"<Bal><Tp><CdOrPrtry><Cd>{code}</Cd></CdOrPrtry></Tp>{_amount(amount, currency)}<Dt><Dt>{DAY}</Dt></Dt></Bal>\n"
        for code, amount in (("OPBD", opening), ("CLBD", closing))
    )
    entries = "".join(
        f"""<Ntry>{_amount(row.amount, currency)}<RvslInd>{str(row.is_reversal).lower()}</RvslInd>
<Sts><Cd>{row.status}</Cd></Sts><BookgDt><Dt>{row.day}</Dt></BookgDt>
{row.reference and f"<AcctSvcrRef>{row.reference}</AcctSvcrRef>"}<BkTxCd/><NtryDtls>{inside(row)}</NtryDtls></Ntry>\n"""
        for row in rows
    )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08"><BkToCstmrStmt>
<GrpHdr><MsgId>1</MsgId><CreDtTm>{DAY}T20:00:00</CreDtTm></GrpHdr>
<Stmt><Id>S-1</Id><Acct><Id><IBAN>{account}</IBAN></Id><Ccy>{currency}</Ccy></Acct>
{balances}{entries}</Stmt></BkToCstmrStmt></Document>""".encode()


def _table(header, lines):
    return "".join(f"{line}\r\n" for line in (header, *lines)).encode("cp1251")


def _sides(row):
    return f"{uah_text(-row.amount)};" if row.amount < 0 else f";{uah_text(row.amount)}"


def raiffeisen(*rows):
    header = "ЄДРПОУ;МФО;Рахунок;Валюта;Дата операції;Код операції;МФО банку;Назва банку;Рахунок кореспондента;ЄДРПОУ кореспондента;Кореспондент;Номер документа;Дата документа;Дебет;Кредит;Призначення платежу;Гривневе покриття"
    lines = (
        f"{OUR_CODE};322313;{OUR_IBAN};UAH;{row.day:%d.%m.%Y} 10:57;1;305299;Банк;{row.iban};{row.edrpou};{row.name};"
        f"{row.document};{row.document_day or row.day:%d.%m.%Y};{_sides(row)};{row.purpose};{uah_text(abs(row.amount))}"
        for row in rows
    )
    return _table(header, lines)


def privat(*rows):
    header = "ЄДРПОУ;МФО;Рахунок;Валюта;Номер документу;Дата операції;МФО банку;Назва банку;Рахунок кореспондента;ЄДРПОУ кореспондента;Кореспондент;Сума;Призначення платежу;"
    lines = (
        f'{OUR_CODE};322313;{OUR_IBAN};UAH;{row.document};{row.day:%d.%m.%Y};305299;АТ КБ "БАНК";{row.iban};'
        f"{row.edrpou};{row.name};{f'{row.amount / 100:,.2f}'.replace(',', ' ')};{row.purpose};"
        for row in rows
    )
    return _table(header, lines)


def pumb(*rows):
    header = "ST_NUMB;ST_DATE;ACC_NUMB;DOC_DATE;CUR_NUMB;DB;CR;DOC_NO;KOR_MFO;KOR_BANK;KOR_ACC;KOR_NAME;KOR_OKPO;DESCRIPT;UDB;UCR;RATE;"
    lines = (
        f"1;{row.day:%Y.%m.%d};{OUR_IBAN};{row.document_day or row.day:%Y.%m.%d};980;{_sides(row)};{row.document};305299;Банк;{row.iban};"
        f"{row.name};{row.edrpou};{row.purpose};{_sides(row)};1;"
        for row in rows
    )
    return _table(header, lines)
