import random
import re
from datetime import UTC, date, datetime

import pytest

from auctions.rules.entsoe import (
    NATIONAL,
    Award,
    Party,
    acknowledgement,
    allocation_result,
    read_bid_document,
    read_header,
)
from core.rules.refusals import BadInput, Fault, OutOfOrder, Refusal
from tests.entsoe.bid_documents import assert_valid, bid, document, texts
from tests.support.data import realdata

OPERATOR, PROVIDER = Party("62X-EXAMPLE-TSO0"), Party("00000017", NATIONAL)
NOW, DAY = datetime(2026, 10, 20, 7, 2, 3, 456, tzinfo=UTC), date(2026, 10, 25)
AWARDS = [
    Award("A1", DAY, 4, 300000, 5, 0),
    Award("A1", DAY, 4, 250001, 60, 60),
    Award("A1", DAY, 5, 250000, 60, 25),
    Award("A1", DAY, 25, 100, 7, 7),
]


def answer(content, refusal=None, **options):
    try:
        read_bid_document(content)
    except Refusal as error:
        refusal = error
    return acknowledgement(read_header(content), sender=OPERATOR, created_at=NOW, refusal=refusal, **options)


def result(awards):
    parties = {"sender": OPERATOR, "receiver": PROVIDER}
    return allocation_result(
        awards, auction_id="7", revision=1, first_date=DAY, last_date=DAY, created_at=NOW, **parties
    )


def test_an_accepted_document_is_acknowledged_to_its_sender_by_its_id():
    accepted = answer(document(), remarks=["A1: offer 12"])
    assert texts(accepted, "Reason/code") == ["A01", "A95"]
    assert texts(accepted, "receiver_MarketParticipant.mRID") == ["00000017"]
    assert texts(accepted, "received_MarketDocument.mRID") == ["document-1"]
    assert texts(accepted, "createdDateTime") == ["2026-10-20T07:02:03Z"]


def test_a_rejection_lists_the_faulty_bids_with_their_reasons():
    rejected = answer(document(bid(), bid("two").replace("UAH", "EUR").replace("PT60M", "PT15M")))
    assert texts(rejected, "Reason/code") == ["A02"]
    assert texts(rejected, "Rejected_TimeSeries/mRID") == ["two"]
    assert texts(rejected, "Rejected_TimeSeries/Reason/code") == ["A61", "A41"]


def test_the_platforms_own_refusals_are_acknowledged_with_their_clause():
    late = answer(document(), OutOfOrder("gate_closed", "The gate has closed.", clause="3.7"))
    assert texts(late, "Reason/code") == ["A02", "A57"]
    fault = Fault(code="over_pmax", message="Too much.", clause="4.3", unit="A1", hour=2)
    over = answer(document(), BadInput("invalid", "Rejected.", faults=[fault]))
    assert texts(over, "Reason/text") == ["Rejected.", "A1, hour 2: Too much. (clause 4.3)"]


def test_a_document_cut_short_is_still_acknowledged_by_its_id():
    rejected = answer(document()[:-50])
    assert texts(rejected, "Reason/code") == ["A02", "A94"]
    assert texts(rejected, "received_MarketDocument.mRID") == ["document-1"]


def test_awards_are_given_by_step_and_unbroken_run_of_hours():
    written = result(AWARDS)
    assert texts(written, "TimeSeries/Period/timeInterval/start") == [
        "2026-10-25T00:00Z", "2026-10-25T21:00Z", "2026-10-25T00:00Z",
    ]  # fmt: skip
    names = ("position", "quantity", "secondaryQuantity", "bid_Price.amount", "Reason/code")
    assert list(zip(*(texts(written, f"TimeSeries/Period/Point/{name}") for name in names), strict=True)) == [
        ("1", "60", "60", "2500.01", "A73"),
        ("2", "25", "60", "2500.00", "A72"),
        ("1", "7", "7", "1.00", "A73"),
        ("1", "0", "5", "3000.00", "B09"),
    ]
    assert result(AWARDS[::-1]) == written


def test_our_documents_follow_the_official_schemas():
    assert_valid(result(AWARDS), "result")
    assert_valid(result([]), "result")
    assert_valid(answer(document(), remarks=["x" * 600]), "acknowledgement")
    assert_valid(answer(document(), BadInput("invalid", "\x00<&\ud800")), "acknowledgement")


def damaged_documents():
    chance, whole = random.Random(5), document(bid(remark="gas")).decode()
    values = list(re.finditer(r"(?<=>)[^<\n]+", whole))
    elements = list(re.finditer(r"<([\w.]+)[^>]*>[^<]*</\1>", whole))
    junk = [
        "",
        "0",
        "-1",
        "9" * 70,
        "Z99",
        "<a/>",
        "é",
        "1.",
        "B04.0",
        "9999-12-31T23:00Z",
        "0001-01-01T00:00Z",
    ]
    for _ in range(300):
        place = chance.choice(chance.choice([values, elements]))
        yield (whole[: place.start()] + chance.choice(junk) + whole[place.end() :]).encode()
        yield chance.randbytes(chance.randrange(40))


def test_any_bytes_get_an_acknowledgement():
    assert {texts(answer(content), "Reason/code")[0] for content in damaged_documents()} == {"A01", "A02"}


def test_any_bytes_get_an_acknowledgement_that_follows_the_schema():
    for content in damaged_documents():
        assert_valid(answer(content), "acknowledgement")


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("SN_Simple_ReserveBid_MarketDocument", "An indivisible bid"),
        ("SN_Complex_Exclusive_ReserveBid_MarketDocument", "An exclusive bid"),
        ("SN_Positive_Acknowledgement_MarketDocument", "not a ReserveBid_MarketDocument"),
        ("FCR_2_ReserveAllocationResult_MarketDocument", "not a ReserveBid_MarketDocument"),
    ],
)
def test_other_operators_examples_are_rejected_with_a_valid_acknowledgement(name, cause):
    rejected = answer(realdata(f"entsoe/examples/{name}.xml").read_bytes())
    assert_valid(rejected, "acknowledgement")
    assert texts(rejected, "Reason/code")[0] == "A02"
    assert cause in rejected.decode()
