"""The product's settings over a data folder that lasts for one run."""

import atexit
import os
import shutil
import tempfile

os.environ["TECHMAP_DATA_DIR"] = tempfile.mkdtemp(prefix="techmap-tests-")
atexit.register(shutil.rmtree, os.environ["TECHMAP_DATA_DIR"], ignore_errors=True)
# A developer's own database and broker are never touched; CI names its servers separately.
os.environ["TECHMAP_DATABASE_URL"] = os.environ.get("TECHMAP_TEST_DATABASE_URL", "")
os.environ["TECHMAP_BROKER_URL"] = os.environ["TECHMAP_SITE_URL"] = ""

from techmap.security import https_settings
from techmap.settings import *  # noqa: F403
from techmap.settings import DATA_DIR, DATABASES

vars().update(https_settings(required=False))  # as under `techmap serve`
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, not memory: browser and concurrency tests need real connections side by side.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
DATABASES["default"]["CONN_MAX_AGE"] = 0
