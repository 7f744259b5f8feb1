"""The real settings, in a data folder of their own, with a password hasher that is quick."""

import atexit
import gc
import os
import shutil
import tempfile

# As `rezerv` has it. With the usual threshold, a seventh of the tests' time goes on collecting garbage.
gc.set_threshold(100_000)

os.environ["REZERV_DATA_DIR"] = tempfile.mkdtemp(prefix="rezerv-tests-")
atexit.register(shutil.rmtree, os.environ["REZERV_DATA_DIR"], ignore_errors=True)

from config.settings import *  # noqa: E402, F403
from config.settings import DATA_DIR, DATABASES, KEYRING_PATH  # noqa: E402
from core.keys import Keyring  # noqa: E402

Keyring.open_or_create(KEYRING_PATH)

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
LANGUAGE_CODE = "en"
STAFF_NEED_SECOND_FACTOR = False
# Tests move the clock by days within a second.
SHARED_PAGE_SECONDS = 0
# Each test client loads the middleware anew, and would list every static file.
WHITENOISE_AUTOREFRESH = True

DATABASES["default"]["CONN_MAX_AGE"] = 0
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, so that threads and a live server lock it as they would in use.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
