import atexit
import os
import shutil
import tempfile

# Tests never touch an installation that the developer's shell happens to name.
_installation = ("S3_", "EMAIL_", "QUAKESCREEN_PRODUCTION", "QUAKESCREEN_URL", "QUAKESCREEN_STATIC")
if "TEST_S3_ENDPOINT" in os.environ:
    # Each pytest-xdist process has its own Redis database.
    _number = os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw")
    os.environ["REDIS_URL"] = f"{os.environ['REDIS_URL'].rpartition('/')[0]}/{_number}"
else:
    _installation += ("DATABASE_URL", "REDIS_URL")
for _name in [name for name in os.environ if name.startswith(_installation)]:
    del os.environ[_name]
# Kept archives hold two-step keys that were encrypted with it.
os.environ["SECRET_KEY"] = "the key of the tests, which no installation uses: 0123456789"
os.environ["AWS_EC2_METADATA_DISABLED"] = "true"
os.environ["QUAKESCREEN_DATA"] = tempfile.mkdtemp(prefix="quakescreen-tests-")
atexit.register(shutil.rmtree, os.environ["QUAKESCREEN_DATA"], ignore_errors=True)

from config.settings import *  # noqa: E402, F403
from config.settings import DATA_DIR, DATABASES  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, as in use: the live server's threads each need their own connection.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
