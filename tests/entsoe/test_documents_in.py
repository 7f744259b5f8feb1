from datetime import UTC, date, datetime

import pytest

from auctions.rules.entsoe import MAX_BYTES, NATIONAL, Party, read_bid_document
from auctions.rules.steps import Step
from core.rules.plant import Fuel
from tests.entsoe.bid_documents import assert_valid, bid, document
from tests.tables.files import refusal

DAY = date(2026, 10, 25)
VERSIONS = ["7.1", "7.2", "7.4"]


def changed(old, new):
    assert old.encode() in document()
    return document().replace(old.encode(), new.encode(), 1)


def before(element, name, value):
    return changed(f"<{element}", f"<{name}>{value}</{name}><{element}")


def codes(content, **options):
    return [fault.code for fault in refusal(read_bid_document, content, **options).faults]


@pytest.mark.parametrize("version", VERSIONS)
def test_bids_become_each_units_steps_in_kyiv_hours(version):
    first = bid("one", "A1", [(25, 60, "2500.01"), (4, "10.0", "2.500"), (5, 0, "1")])
    read = read_bid_document(
        document(first, bid("two", "A1", [(4, 5, 3000)]), bid("three", "B1"), version=version)
    )
    assert {resource: offer.steps for resource, offer in read.offers.items()} == {
        "A1": [Step(DAY, 4, 250, 10), Step(DAY, 4, 300000, 5), Step(DAY, 25, 250001, 60)],
        "B1": [Step(DAY, 1, 250000, 60)],
    }
    assert (read.auction_id, read.header.document_id, read.header.revision) == ("7", "document-1", 2)
    assert read.header.sender == Party("00000017", NATIONAL)
    assert read.header.created_at == datetime(2026, 10, 20, 7, 1, tzinfo=UTC)


@pytest.mark.parametrize("version", VERSIONS)
def test_the_documents_of_these_tests_follow_the_official_schemas(version):
    assert_valid(document(bid(remark="gas"), version=version), version)


def test_a_period_runs_on_past_a_short_day():
    days = "<start>2027-03-27T22:00Z</start><end>2027-03-29T21:00Z</end>"
    content = document(bid(points=[(23, 1, 1), (24, 1, 1)], interval=days), interval=days)
    steps = read_bid_document(content).offers["A1"].steps
    assert [step[:2] for step in steps] == [(date(2027, 3, 28), 23), (date(2027, 3, 29), 1)]


def test_the_fuel_comes_from_the_resource_type_or_a_remark_or_the_caller():
    def fuel(content, **options):
        return read_bid_document(content, **options).offers["A1"].fuel

    assert fuel(before("Period", "mktPSRType.psrType", "B06")) == Fuel.MAZUT
    assert fuel(document(bid(remark="Gas"), version="7.1")) == Fuel.GAS
    assert fuel(document(), fuel=Fuel.GAS) == Fuel.GAS
    assert fuel(document(bid(remark="our reference 12"))) is None
    assert codes(document(bid(remark="gas")), fuel=Fuel.MAZUT) == ["two_fuels"]
    assert codes(document(bid(remark="gas"), bid("two", remark="mazut"))) == ["two_fuels"]


def test_a_document_is_for_one_auction():
    unnamed = changed("<auction.mRID>7</auction.mRID>", "")
    assert read_bid_document(unnamed, auction_id="8").auction_id == "8"
    assert codes(unnamed) == ["missing_element"]
    assert (
        codes(document(), auction_id="8")
        == codes(document(bid(), bid("two", auction="8")))
        == ["other_auction"]
    )


@pytest.mark.parametrize(
    "content",
    [
        before("price.amount", "minimum_Quantity.quantity", "0.0"),
        before("registeredResource", "blockBid", "A02"),
        before("registeredResource", "multipartBidIdentification", "steps"),
        before("registeredResource", "status", "<value>A06</value>"),
        changed("PT60M", "PT1H"),
        changed("2500.00", " 25<!-- a comment -->00.00 "),
        document().decode().replace("UTF-8", "UTF-16").encode("utf-16"),
    ],
    ids=range(7),
)
def test_what_changes_nothing_is_accepted(content):
    assert read_bid_document(content).offers["A1"].steps == [Step(DAY, 1, 250000, 60)]


REFUSED = [
    ("indivisible_bid", changed("<divisible>A01", "<divisible>A02")),
    ("minimum_quantity", before("price.amount", "minimum_Quantity.quantity", 10)),
    ("step_increment", before("Period", "stepIncrementQuantity", 5)),
    ("linked_bid", before("registeredResource", "linkedBidsIdentification", "x")),
    ("linked_bid", before("/Bid_TimeSeries", "Linked_BidTimeSeries", "<mRID>x</mRID>")),
    ("exclusive_bid", before("registeredResource", "exclusiveBidsIdentification", "x")),
    ("inclusive_bid", before("Period", "inclusiveBidsIdentification", "x")),
    ("block_bid", before("registeredResource", "blockBid", "A01")),
    ("timing_constraint", before("Period", "minimum_ConstraintDuration.duration", "PT4H")),
    ("energy_price", before("/Point", "energy_Price.amount", 5)),
    ("other_status", before("registeredResource", "status", "<value>A11</value>")),
    ("other_fuel", before("Period", "mktPSRType.psrType", "B05")),
    ("other_currency", changed("UAH", "EUR")),
    ("other_unit", changed("MAW", "KWT")),
    ("other_resolution", changed("PT60M", "PT15M")),
    ("other_direction", changed("direction>A01", "direction>A02")),
    ("other_process", changed("processType>A46", "processType>A47")),
    ("other_zone", changed("10Y1001C--000182", "10YFI-1--------U")),
    ("bad_price", changed("2500.00", "2500.001")),
    ("bad_price", changed("2500.00", "2,500")),
    ("bad_price", changed("2500.00", "-1")),
    ("bad_quantity", changed(">60<", ">60.5<")),
    ("bad_position", changed("<position>1", "<position>26")),
    ("bad_position", document(bid(points=[(1, 1, 1), (1, 2, 2)]))),
    ("bad_interval", document(bid(interval="<start>2026-10-24T21:30Z</start><end>2026-10-24T22:30Z</end>"))),
    ("bad_interval", document(bid(interval="<start>2026-10-24T20:00Z</start><end>2026-10-24T22:00Z</end>"))),
    ("repeated_bid", document(bid(), bid())),
    ("missing_element", changed("<price.amount>2500.00</price.amount>", "")),
    ("missing_element", changed("<currency_Unit.name>UAH</currency_Unit.name>", "")),
    ("missing_element", document(bid(unit=""))),
    ("bad_element", before("price.amount", "price.amount", 1)),
    ("bad_element", changed("2500.00", "25<b/>00")),
    ("bad_element", before("Period", "discount", 1)),
    ("bad_element", changed("revisionNumber>2", "revisionNumber>0")),
]


@pytest.mark.parametrize(("code", "content"), REFUSED, ids=[code for code, _content in REFUSED])
def test_what_the_procedure_lacks_or_the_schema_forbids_is_refused_by_name(code, content):
    assert codes(content) == [code]


def test_a_fault_names_its_line_unit_and_remedy():
    (fault,) = refusal(read_bid_document, changed("UAH", "EUR")).faults
    assert str(fault) == (
        "row 16, A1: Another currency has no place in the Procedure: currency_Unit.name is “EUR”, and may be UAH."
    )


UNREADABLE = [
    ("bad_xml", b""),
    ("bad_xml", document()[:-9]),
    ("bad_xml", changed("UTF-8", "no-such-encoding")),
    ("bad_xml", changed("<ReserveBid", '<!DOCTYPE x [<!ENTITY price "1">]><ReserveBid')),
    ("bad_xml", changed("2500.00", "&price;")),
    ("not_a_bid_document", changed("document:7:4", "document:6:0")),
    ("xml_too_large", b"<a>" * 17),
    ("xml_too_large", b"<a>" + b"<b/>" * 500_000),
]


@pytest.mark.parametrize(("code", "content"), UNREADABLE, ids=[code for code, _content in UNREADABLE])
def test_unsafe_or_foreign_xml_is_refused(code, content):
    assert refusal(read_bid_document, content).code == code


def test_a_document_over_the_size_limit_is_refused():
    assert refusal(read_bid_document, document().ljust(MAX_BYTES + 1)).code == "xml_too_large"
