"""The entries of ENTSO-E's code lists that replacement reserve uses."""

from typing import NamedTuple

from core.rules.plant import Fuel

ZONE = "10Y1001C--000182"
EIC, GS1, NATIONAL = "A01", "A10", "NUA"

BID_TYPES = ("A37", "A24")
RESULT_TYPE = "A38"
PROCESS = "A46"
OFFER, REPLACEMENT_RESERVE = "B74", "A98"
UP = "A01"
YES, NO = "A01", "A02"
AVAILABLE = "A06"
MEGAWATT, MEGAWATT_HOUR, CURRENCY = "MAW", "MWH", "UAH"
HOURLY = ("PT60M", "PT1H")
OPERATOR_ROLE, PROVIDER_ROLE = "A04", "A46"
FUELS = {"B04": Fuel.GAS, "B06": Fuel.MAZUT}

DOCUMENT_ACCEPTED, DOCUMENT_REJECTED = "A01", "A02"
BID_ACCEPTED, BID_DIVIDED, BID_NOT_ACCEPTED = "A73", "A72", "B09"
REMARK = "A95"
GATE_NOT_OPEN, NO_VALID_CONTRACT, AGAINST_MARKET_RULES = "A57", "A05", "A59"

# The reason code for each of our faults that has one of its own.
REASONS = {
    "bad_xml": "A94",
    "xml_too_large": "A94",
    "not_a_bid_document": "A94",
    "bad_element": "A94",
    "missing_element": "A69",
    "bad_interval": "A04",
    "other_resolution": "A41",
    "bad_quantity": "A42",
    "bad_position": "A49",
    "repeated_bid": "A55",
    "other_currency": "A61",
    "other_business_type": "A62",
    "unknown_unit": "A64",
    "other_process": "A79",
    "other_zone": "A80",
}

MINUTE_FORMAT, SECOND_FORMAT = "%Y-%m-%dT%H:%MZ", "%Y-%m-%dT%H:%M:%SZ"
MAX_ID_LENGTH, MAX_PARTY_LENGTH, MAX_REASON_LENGTH = 60, 16, 512


class Party(NamedTuple):
    code: str
    scheme: str = EIC
