"""A program written against a release keeps working."""

from importlib.metadata import version

import pytest

from config.cli import main
from tests.operations.offered import breaks, offered
from tests.operations.stored_copy import STORED, VERSIONS

RELEASED = ["schema OfferRequest", "schema OfferRequest fuel: gas", "schema OfferRequest fuel is required"]


@pytest.mark.parametrize("release", VERSIONS)
def test_all_that_a_release_offered_is_still_offered(release):
    released = (STORED / release / "offered.txt").read_text().splitlines()
    assert "PUT /api/v1/auctions/{id}/offers/{code}/" in released
    assert breaks(released, offered()) == []


@pytest.mark.parametrize(
    ("current", "broken"),
    [
        ([*RELEASED, "schema OfferRequest note: string"], []),
        ([*RELEASED, "schema NoteRequest", "schema NoteRequest text is required"], []),
        (RELEASED[:2], []),
        ([*RELEASED, "schema OfferRequest note is required"], ["schema OfferRequest note is required"]),
        ([RELEASED[0], RELEASED[2]], [RELEASED[1]]),
    ],
)
def test_a_removal_or_a_new_demand_is_a_break_and_an_addition_is_not(current, broken):
    assert breaks(RELEASED, current) == broken


def test_the_command_tells_its_version(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"rezerv {version('rezerv')}\n"
