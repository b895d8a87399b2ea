"""Settings, from the environment."""

import os
from contextlib import suppress
from pathlib import Path

import fontpkg_sarabun
from django.utils.functional import lazy

from config.catalogues import compile_stale_catalogues
from config.secret_key import stored_secret_key

ROOT = Path(__file__).resolve().parent.parent
IN_CHECKOUT = (ROOT / "manage.py").exists()
DEFAULT_DATA = ROOT / "var" if IN_CHECKOUT else Path.home() / ".quakescreen"
DATA_DIR = Path(os.environ.get("QUAKESCREEN_DATA") or DEFAULT_DATA).expanduser().resolve()
with suppress(OSError):  # `calc` and `score` store nothing, and must run where nothing can be written
    DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
if IN_CHECKOUT:
    with suppress(OSError):
        compile_stale_catalogues(ROOT / "screening")

DEBUG = os.environ.get("QUAKESCREEN_DEBUG") == "1"
SECRET_KEY = os.environ.get("SECRET_KEY") or lazy(stored_secret_key, str)(DATA_DIR / "secret_key")
ALLOWED_HOSTS = os.environ.get("ALLOWED_HOSTS", "localhost,127.0.0.1,[::1]").split(",")
PORT = os.environ.get("PORT", "8000")
# Where links in emails and on the command line point.
PUBLIC_URL = os.environ.get("QUAKESCREEN_URL", f"http://localhost:{PORT}").rstrip("/")

INSTALLED_APPS = [
    "screening.common",
    "screening.accounts",
    "screening.buildings",
    "screening.surveys",
    "screening.field",
    "screening.exchange",
    "screening.maps",
    "screening.reports",
    "screening.api",
    "screening.jobs",
    "screening.backups",
    "screening.operations",
    "codes",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "bootstrap",
    "leaflet",
    "rest_framework",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]

ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "screening.accounts.access.permissions",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "screening.common.templatetags.display",
            ],
        },
    }
]

DATABASES = {
    "default": {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": DATA_DIR / "quakescreen.sqlite3",
        # Writers queue for the lock when they begin; a deferred upgrade would fail without waiting.
        "OPTIONS": {
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
            "init_command": "PRAGMA journal_mode=WAL",
        },
    }
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "accounts:sign_in"
LOGIN_REDIRECT_URL = "buildings:list"
LOGOUT_REDIRECT_URL = LOGIN_URL

EMAIL_HOST = os.environ.get("EMAIL_HOST", "")
EMAIL_PORT = int(os.environ.get("EMAIL_PORT", "587"))
EMAIL_HOST_USER = os.environ.get("EMAIL_USER", "")
EMAIL_HOST_PASSWORD = os.environ.get("EMAIL_PASSWORD", "")
EMAIL_USE_TLS = os.environ.get("EMAIL_TLS", "1") == "1"
EMAIL_TIMEOUT = 15
DEFAULT_FROM_EMAIL = os.environ.get("EMAIL_FROM", "quakescreen@localhost")

LANGUAGE_CODE = "en"
LANGUAGES = [("th", "ไทย"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
TIME_ZONE = "Asia/Bangkok"

FONT_DIR = Path(fontpkg_sarabun.__file__).parent / "files"
STATIC_URL = "/static/"
STATICFILES_DIRS = [("fonts", FONT_DIR)]
WHITENOISE_USE_FINDERS = True
# Photos have no public URL: a view serves each one after a permission check.
MEDIA_ROOT = DATA_DIR / "media"

TILE_URL = os.environ.get("QUAKESCREEN_TILE_URL", "")
TILE_ATTRIBUTION = os.environ.get("QUAKESCREEN_TILE_ATTRIBUTION", "")
LEAFLET_CONFIG = {"TILES": [], "RESET_VIEW": False, "NO_GLOBALS": True}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["rest_framework.authentication.SessionAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["screening.api.permissions.RoleAllows"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "EXCEPTION_HANDLER": "screening.api.errors.handle_exception",
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"console": {"class": "logging.StreamHandler", "level": "WARNING"}},
    "root": {"handlers": ["console"]},
}
