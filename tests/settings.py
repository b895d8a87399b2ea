import atexit
import os
import shutil
import tempfile

os.environ["QUAKESCREEN_DATA"] = tempfile.mkdtemp(prefix="quakescreen-tests-")
atexit.register(shutil.rmtree, os.environ["QUAKESCREEN_DATA"], ignore_errors=True)

from config.settings import *  # noqa: E402, F403
from config.settings import DATA_DIR, DATABASES  # noqa: E402

# A file, as in use: the live server's threads each need their own connection.
DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
