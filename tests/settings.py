import atexit
import os
import shutil
import tempfile

_data_dir = tempfile.mkdtemp(prefix="serialdesk-test-")
atexit.register(shutil.rmtree, _data_dir, ignore_errors=True)
os.environ["SERIALDESK_DATA_DIR"] = _data_dir
os.environ["SERIALDESK_TIME_ZONE"] = "Europe/Berlin"

from serialdesk.settings import *  # noqa: E402, F403
from serialdesk.settings import DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
DATABASES["default"]["CONN_MAX_AGE"] = 0
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, because threads must lock as they do in production.
    DATABASES["default"]["TEST"] = {"NAME": f"{_data_dir}/test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
