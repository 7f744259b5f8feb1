import os
from pathlib import Path

import pytest

CASES = Path(__file__).parent.parent / "cases"


def realdata(name):
    """Public data that others made, which the project doesn't carry."""
    folder = os.environ.get("REZERV_REALDATA")
    if not folder:
        pytest.skip("REZERV_REALDATA doesn't name the folder of public data")
    return Path(folder, name)
