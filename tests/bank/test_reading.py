import csv
from dataclasses import replace
from datetime import date

import pytest

from billing.rules.bank.checks import booking_faults, own_faults
from billing.rules.bank.identity import pair_off
from billing.rules.bank.reading import read_statements
from billing.rules.bank.statement import Party
from core.rules.amounts import uah_text
from core.rules.refusals import Refusal
from core.tables.writers import Sheet, to_xlsx
from tests.bank.files import (
    DAY,
    OUR_CODE,
    OUR_IBAN,
    THEIR_CODE,
    THEIR_IBAN,
    Row,
    camt,
    details,
    privat,
    pumb,
    raiffeisen,
)
from tests.support.data import realdata

FORMATS = [camt, raiffeisen, privat, pumb]
PAID, RECEIVED = Row(-100_000_11, "За актом № 7; без ПДВ", document="15"), Row(5_00, document="16")


def entries(content):
    [statement] = read_statements(content)
    return statement.transfers


def refusal_of(content):
    with pytest.raises(Refusal) as refused:
        read_statements(content)
    return refused.value


def test_banks_own_files_give_their_balances_and_sums():
    folder = realdata("bank")
    expected = list(csv.reader((folder / "expected.csv").read_text().splitlines()))[1:]
    found = [
        [
            name,
            each.number,
            each.currencies[0],
            *map(uah_text, (each.opening, each.closing)),
            str(len(each.entries)),
            *map(uah_text, (each.credits, each.debits)),
            "yes" if each.adds_up else "no",
        ]
        for name in dict.fromkeys(row[0] for row in expected)
        for each in read_statements((folder / name).read_bytes())
    ]
    assert found == expected


def test_a_real_batch_is_taken_apart():
    transfers = entries(realdata("bank/v02-handelsbanken-outgoing.xml").read_bytes())
    assert [(each.amount, each.document) for each in transfers] == [
        (-185_594_12, "Own reference 1"),
        (-11_367_00, "Own reference 21"),
        (-921_00, "Own reference 22"),
        (-277_00, "Own refernce 23"),
    ]
    assert (transfers[1].counterparty.name, transfers[1].purpose) == ("CREDITOR SVERIGE AB", "№ 82063373")


@pytest.mark.parametrize("write", FORMATS)
def test_every_format_gives_the_same_entries(write):
    [statement] = read_statements(write(PAID, RECEIVED))
    alpha = Party(name='ТОВ "Альфа"', edrpou=THEIR_CODE, account=THEIR_IBAN)
    assert (statement.owner.account, statement.currencies) == (OUR_IBAN, ("UAH",))
    assert [
        (each.amount, each.date, each.counterparty, each.document, each.purpose) for each in statement.entries
    ] == [
        (-100_000_11, DAY, alpha, "15", "За актом № 7; без ПДВ"),
        (5_00, DAY, alpha, "16", "Оплата за послуги"),
    ]


@pytest.mark.parametrize("name", ['"Альфа" ТОВ', '"Альфа', 'ТОВ "НВП "Альфа"'])
def test_bare_quotation_marks_swallow_no_row(name):
    found = entries(privat(replace(PAID, name=name), replace(RECEIVED, purpose='Для "Бета"')))
    assert [(each.counterparty.name, each.amount) for each in found] == [
        (name, -100_000_11),
        (RECEIVED.name, 5_00),
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_a_file_saved_in_another_encoding_reads_the_same(encoding):
    assert entries(privat(PAID).decode("cp1251").encode(encoding)) == entries(privat(PAID))
    assert entries(camt(PAID).decode().encode(encoding)) == entries(camt(PAID))


def test_xml_may_declare_windows_1251():
    assert entries(camt(PAID).decode().replace("UTF-8", "windows-1251").encode("cp1251")) == entries(
        camt(PAID)
    )


def test_a_table_saved_as_a_workbook_gets_its_codes_zeros_back():
    header, row = (line.split(";") for line in privat(RECEIVED).decode("cp1251").splitlines())
    row[5], row[9], row[11] = DAY, int(THEIR_CODE), 5
    assert entries(to_xlsx(Sheet("Виписка", header, [row]))) == entries(privat(RECEIVED))


def test_codes_that_a_spreadsheet_took_for_numbers_are_the_same_codes():
    resaved = (
        pumb(PAID).replace(b";980;", b";980.0;").replace(b";15;", b";15.0;").replace(b"00990001", b"990,001")
    )
    assert read_statements(resaved) == read_statements(pumb(PAID))


def test_pending_entries_are_counted_and_left_out():
    [statement] = read_statements(camt(PAID, replace(RECEIVED, status="PDNG")))
    assert (len(statement.entries), statement.pending, statement.adds_up) == (1, 1, True)


def test_an_entry_is_dated_by_kyivs_day():
    late = camt(PAID).replace(b"<BookgDt><Dt>2027-01-25</Dt>", b"<BookgDt><DtTm>2027-01-25T22:30:00Z</DtTm>")
    assert entries(late)[0].date == date(2027, 1, 26)
    repeated_hour = raiffeisen(replace(PAID, day=date(2026, 10, 25))).replace(b"10:57", b"03:30")
    assert entries(repeated_hour)[0].date == date(2026, 10, 25)


def test_a_batch_whose_parts_dont_make_its_sum_stays_whole():
    def two_parts(row):
        return details(Row(-60_00)) + details(Row(-40_00))

    assert [each.amount for each in entries(camt(Row(-100_00), inside=two_parts))] == [-60_00, -40_00]
    assert [each.amount for each in entries(camt(Row(-103_00), inside=two_parts))] == [-103_00]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (camt(PAID)[:-40], "damaged or cut short at line"),
        (camt(PAID).replace(b"<Document", b'<!DOCTYPE d [<!ENTITY e "x">]><Document'), "declares a DTD"),
        (camt(PAID).replace(b"BkToCstmrStmt", b"BkToCstmrAcctRpt"), "begins with “BkToCstmrAcctRpt”"),
        (camt(PAID).replace(b">100000.11<", b">100000,11<"), "“100000,11” as its Amt"),
        (camt(PAID).replace(b">100000.11<", b">100000.115<"), "“100000.115” as its Amt"),
        (camt(PAID).replace(b"<CdtDbtInd>DBIT</CdtDbtInd>", b""), "has no CdtDbtInd"),
        (camt(replace(PAID, status="DONE")), "“DONE” as its Sts"),
        (b"%PDF-1.7", "A PDF can't be read"),
        (b"date,hour,price\n2027-01-15,1,2500", "none of their headers"),
        (privat(), "has no entries"),
        (
            privat(PAID).decode("cp1251").replace("і", "i").replace("№", "N").encode("cp866"),
            "not text in UTF-8",
        ),
        (privat(RECEIVED, PAID)[:-30], "row 3: The row is cut short"),
        (privat(PAID).replace(b"-100 000.11", b"n/a"), "row 2, column L: “n/a” is not a number"),
        (privat(PAID).replace(b"25.01.2027", b""), "row 2, column F: The cell is empty"),
        (privat(PAID).replace(OUR_IBAN.encode(), b"2,60072E+13"), "has rounded this code"),
        (raiffeisen(RECEIVED).replace(b";;5.00", b";1.00;5.00"), "both a debit and a credit"),
        (pumb(PAID).replace(b";CR;", b";XX;"), "lacks these columns: Кредит / CR"),
        (privat(PAID) + "Разом;;;;;;;;;;;-5.00;;".encode("cp1251"), "The total is -5.00, but"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    assert cause in str(refusal_of(content))


@pytest.mark.parametrize(
    ("content", "codes"),
    [
        (camt(PAID), []),
        (camt(PAID, off_by=1), ["does_not_add_up"]),
        (camt(PAID, currency="EUR"), ["not_in_hryvnias"]),
        (pumb(PAID).replace(b";980;", b";840;"), ["not_in_hryvnias"]),
        (camt(PAID, account=THEIR_IBAN), ["foreign_account"]),
        (pumb(PAID).replace(OUR_IBAN.encode(), b"26007233566001"), []),
        (
            privat(PAID).replace(OUR_IBAN.encode(), b"26001111111111"),
            [],
        ),  # the owner's code is the operator's
        (camt(replace(PAID, day=date(2027, 1, 26))), ["future_entry"]),
    ],
    ids=range(8),
)
def test_what_stops_a_statement_from_being_booked(content, codes):
    [statement] = read_statements(content)
    faults = booking_faults(statement, accounts=[OUR_IBAN], edrpou=OUR_CODE, today=DAY)
    assert [fault.code for fault in faults] == codes


def test_a_statement_that_doesnt_add_up_shows_its_arithmetic():
    [statement] = read_statements(camt(Row(-30_00), Row(5_00), opening=100_00, off_by=1))
    [fault] = own_faults(statement)
    assert "100.00 at the start, 5.00 in and 30.00 out make 75.00, but it closes with 75.01" in fault.message


@pytest.mark.parametrize("first", FORMATS)
@pytest.mark.parametrize("second", FORMATS)
def test_known_entries_are_told_in_any_format_and_a_second_equal_payment_is_new(first, second):
    twin = Row(-7_00)
    known = entries(first(PAID, twin))
    assert pair_off(entries(second(twin, RECEIVED, twin, PAID)), known) == {0: 1, 3: 0}


@pytest.mark.parametrize(
    "change",
    [
        {"reference": "B"},
        {"document": "16"},
        {"edrpou": "99000012"},
        {"iban": OUR_IBAN},
        {"day": date(2027, 1, 24)},
    ],
    ids=str,
)
def test_an_equal_sum_is_another_payment_if_anything_stated_differs(change):
    morning = replace(PAID, reference="A")
    assert pair_off(entries(camt(replace(morning, **change))), entries(camt(morning))) == {}


def test_of_two_equal_sums_the_one_with_the_known_purpose_is_the_known_one():
    known = entries(camt(Row(-7_00, "За актом 2")))
    assert pair_off(entries(privat(Row(-7_00, "За актом 1"), Row(-7_00, "За актом 2, без ПДВ"))), known) == {
        1: 0
    }


@pytest.mark.parametrize("first", [camt, pumb, raiffeisen])
def test_a_document_that_the_bank_books_on_another_day_is_never_passed_over(first):
    again = replace(PAID, day=date(2027, 1, 26), document_day=PAID.day)
    assert pair_off(entries(pumb(again)), entries(first(PAID))) == {}


@pytest.mark.parametrize("field", ["document", "purpose"])
def test_two_lines_of_our_orders_are_two_payments_in_any_format(field):
    known = entries(camt(Row(-7_00, document="RZ00001-001")))
    assert pair_off(entries(privat(Row(-7_00, **{field: "RZ00002-001"}))), known) == {}
    assert pair_off(entries(privat(Row(-7_00, **{field: "RZ00001-001"}))), known) == {0: 0}
