"""The longest sweeps go over a sample, unless REZERV_THOROUGH is set."""

import os

IS_THOROUGH = bool(os.environ.get("REZERV_THOROUGH"))
