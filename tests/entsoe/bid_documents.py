"""Bid documents as a provider's system writes them, and the official schemas."""

from functools import cache

from lxml import etree

from tests.support.data import realdata

ZONE = '<{0} codingScheme="A01">10Y1001C--000182</{0}>'.format
SCHEMAS = {
    "acknowledgement": "iec62325-451-1-acknowledgement_v8_1.xsd",
    "result": "iec62325-451-7-reserveallocationresult_v6_4.xsd",
    **{f"7.{minor}": f"iec62325-451-7-reservebiddocument_v7_{minor}.xsd" for minor in (1, 2, 4)},
}
# 25 October 2026, which has 25 hours in Kyiv.
LONG_DAY = "<start>2026-10-24T21:00Z</start><end>2026-10-25T22:00Z</end>"


def bid(
    name="bid-1", unit="A1", points=((1, 60, "2500.00"),), *, auction="7", interval=LONG_DAY, remark=None
):
    written = "".join(
        f"<Point><position>{position}</position><quantity.quantity>{quantity}</quantity.quantity>"
        f"<price.amount>{price}</price.amount></Point>\n"
        for position, quantity, price in points
    )
    return f"""<Bid_TimeSeries><mRID>{name}</mRID><auction.mRID>{auction}</auction.mRID>
<businessType>B74</businessType>{ZONE("acquiring_Domain.mRID")}{ZONE("connecting_Domain.mRID")}
<quantity_Measurement_Unit.name>MAW</quantity_Measurement_Unit.name>
<currency_Unit.name>UAH</currency_Unit.name><divisible>A01</divisible>
<registeredResource.mRID codingScheme="NUA">{unit}</registeredResource.mRID>
<flowDirection.direction>A01</flowDirection.direction>
<Period><timeInterval>{interval}</timeInterval><resolution>PT60M</resolution>
{written}</Period>{f"<Reason><code>A95</code><text>{remark}</text></Reason>" if remark else ""}
</Bid_TimeSeries>"""


def document(*bids, version="7.4", interval=LONG_DAY):
    text = f"""<?xml version="1.0" encoding="UTF-8"?>
<ReserveBid_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-7:reservebiddocument:7:{version[-1]}">
<mRID>document-1</mRID><revisionNumber>2</revisionNumber><type>A37</type>
<process.processType>A46</process.processType>
<sender_MarketParticipant.mRID codingScheme="NUA">00000017</sender_MarketParticipant.mRID>
<sender_MarketParticipant.marketRole.type>A46</sender_MarketParticipant.marketRole.type>
<receiver_MarketParticipant.mRID codingScheme="A01">62X-EXAMPLE-TSO0</receiver_MarketParticipant.mRID>
<receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
<createdDateTime>2026-10-20T07:01:00Z</createdDateTime>
<reserveBid_Period.timeInterval>{interval}</reserveBid_Period.timeInterval>{ZONE("domain.mRID")}
<subject_MarketParticipant.mRID codingScheme="NUA">00000017</subject_MarketParticipant.mRID>
<subject_MarketParticipant.marketRole.type>A46</subject_MarketParticipant.marketRole.type>
{"".join(bids or [bid()])}</ReserveBid_MarketDocument>"""
    return (text if version == "7.4" else text.replace("_Measurement_", "_Measure_")).encode()


@cache
def schema(kind):
    return etree.XMLSchema(file=str(realdata(f"entsoe/xsd/{SCHEMAS[kind]}")))


def assert_valid(content, kind):
    schema(kind).assertValid(etree.fromstring(content))


def texts(content, path):
    """The texts at a path below the root, such as "Reason/code"."""
    steps = "/".join(f"{{*}}{step}" for step in path.split("/"))
    return [element.text for element in etree.fromstring(content).iterfind(steps)]
