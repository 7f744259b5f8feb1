"""What earlier versions stored must load, migrate and verify in this one."""

import pytest

from tests.operations.stored_copy import STORED, VERSIONS, assert_records_and_acts_verify, restore

pytestmark = pytest.mark.processes

ADVICE = "Only for a version that isn't released yet: python -m tests.operations.stored_copy"


@pytest.mark.parametrize("services", [False, pytest.param(True, marks=pytest.mark.services)])
@pytest.mark.parametrize("stored_by", VERSIONS)
def test_a_stored_data_set_is_restored_migrated_and_verified(stored_by, services, new_installation):
    installation = new_installation(services=services)
    done = restore(installation, STORED / stored_by)
    assert done.returncode == 0, f"{done.stderr}{ADVICE}"
    assert_records_and_acts_verify(installation)
