"""Settings, from the environment."""

from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import Any

import fontpkg_sarabun
from django.utils.functional import lazy

from codes import translations
from config import content_policy, environment
from config.secret_key import stored_secret_key
from config.static import revalidate_by_content

ROOT = Path(__file__).resolve().parent.parent
IN_CHECKOUT = (ROOT / "manage.py").exists()
# A wheel carries templates/ and static/ inside the package.
ASSETS = ROOT if IN_CHECKOUT else ROOT / "screening"
DEFAULT_DATA = ROOT / "var" if IN_CHECKOUT else Path.home() / ".quakescreen"
DATA_DIR = Path(environment.text("QUAKESCREEN_DATA") or DEFAULT_DATA).expanduser().resolve()
with suppress(OSError):  # `calc` and `score` store nothing, and must run where nothing can be written
    DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
if IN_CHECKOUT:
    with suppress(OSError):
        translations.compile_stale()

PRODUCTION = environment.flag("QUAKESCREEN_PRODUCTION")
DEBUG = environment.flag("QUAKESCREEN_DEBUG")
if PRODUCTION and DEBUG:
    environment.refuse("QUAKESCREEN_DEBUG", "shows settings and data to visitors. Unset it in production.")
SECRET_KEY = environment.secret_key(PRODUCTION) or lazy(stored_secret_key, str)(DATA_DIR / "secret_key")
PORT = str(environment.port("PORT", 8000))
# Where links in emails and on the command line point.
PUBLIC_URL = environment.public_url(PRODUCTION, int(PORT))
ALLOWED_HOSTS = environment.allowed_hosts(PUBLIC_URL, PRODUCTION)
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = PUBLIC_URL.startswith("https://")
CONTENT_SECURITY_POLICY = {"DIRECTIVES": content_policy.DIRECTIVES}
# Only the proxy may then reach the web server, since its X-Forwarded headers are believed.
BEHIND_PROXY = PRODUCTION
if PRODUCTION:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

# Labels that are kept for their migrations alone: see screening/retired.
RETIRED_APPS = sorted(path.parent.name for path in (ROOT / "screening" / "retired").glob("*/__init__.py"))
MIGRATION_MODULES = {label: f"screening.retired.{label}" for label in RETIRED_APPS}
# Lowest layer first. An app imports only from those before it.
INSTALLED_APPS = [
    "screening.accounts",
    "screening.core",
    "screening.hazards",
    "screening.buildings",
    "screening.fieldwork",
    "screening.bridges",
    "screening.analysis",
    "screening.exchange",
    "screening.portfolio",
    *MIGRATION_MODULES.values(),
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "django_otp.plugins.otp_static",
    "bootstrap",
    "leaflet",
    "django_htmx",
    "rest_framework",
    "drf_spectacular_sidecar",
]

MIDDLEWARE = [
    "screening.core.operations.content_policy.ContentPolicyMiddleware",
    "screening.core.operations.health.answer_probes",
    "screening.core.operations.logs.log_requests",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "screening.accounts.sessions.remember_identity",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "screening.buildings.curation.kinship.follow_removed_buildings",
    "screening.core.operations.outages.StorageOutageMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "config.urls"
DATA_UPLOAD_MAX_NUMBER_FILES = 400  # as many as an upload of ground motions may hold
WSGI_APPLICATION = "config.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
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
                "screening.core.templatetags.components",
                "screening.core.templatetags.display",
            ],
        },
    }
]

DATABASES = {"default": environment.database(DATA_DIR)}
REDIS_URL = environment.redis_url()
EMBEDDED_BROKER = DATA_DIR / "broker.sqlite3"
METRICS_TOKEN = environment.metrics_token()
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "accounts:sign_in"
LOGIN_REDIRECT_URL = "core:home"
LOGOUT_REDIRECT_URL = LOGIN_URL
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=5)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_VERBOSE = False
AXES_USERNAME_FORM_FIELD = "username"
AXES_HANDLER = "screening.accounts.throttle.CountOnly"
AXES_USERNAME_CALLABLE = "screening.accounts.throttle.hashed_name"
AXES_CLIENT_IP_CALLABLE = "screening.accounts.throttle.hashed_address"
AXES_LOCKOUT_CALLABLE = "screening.accounts.throttle.too_many_attempts"
OTP_TOTP_ISSUER = "quakescreen"

EMAIL_HOST = environment.text("EMAIL_HOST")
EMAIL_PORT = environment.port("EMAIL_PORT", 587)
EMAIL_HOST_USER = environment.text("EMAIL_USER")
EMAIL_HOST_PASSWORD = environment.text("EMAIL_PASSWORD")
# Port 465 speaks TLS from its first byte. Others begin in the clear and switch to it.
EMAIL_USE_SSL = EMAIL_PORT == 465
EMAIL_USE_TLS = environment.flag("EMAIL_TLS", default=True) and not EMAIL_USE_SSL
EMAIL_TIMEOUT = 15
DEFAULT_FROM_EMAIL = environment.text("EMAIL_FROM", "quakescreen@localhost")

LANGUAGE_CODE = "en"
LANGUAGES = [("th", "ไทย"), ("en", "English")]
LOCALE_PATHS = [translations.LOCALE]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
TIME_ZONE = "Asia/Bangkok"

FONT_DIR = Path(fontpkg_sarabun.__file__).parent / "files"
STATIC_URL = "/static/"
STATIC_SOURCE = ASSETS / "static"
DISTRICT_OUTLINES = Path(__file__).resolve().parents[1] / "codes/thailand/districts"
STATICFILES_DIRS = [STATIC_SOURCE, ("fonts", FONT_DIR), ("districts", DISTRICT_OUTLINES)]
STATIC_ROOT = environment.text("QUAKESCREEN_STATIC") or None
WHITENOISE_USE_FINDERS = not STATIC_ROOT
WHITENOISE_ADD_HEADERS_FUNCTION = revalidate_by_content
STORAGES = {
    "default": environment.file_storage(),
    "staticfiles": {"BACKEND": "whitenoise.storage.CompressedStaticFilesStorage"},
}
# Photos have no public URL: a view serves each one after a permission check.
MEDIA_ROOT = DATA_DIR / "media"

TILE_URL = environment.tile_url()
TILE_ATTRIBUTION = environment.text("QUAKESCREEN_TILE_ATTRIBUTION") or (
    '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors'
)
# The operator's word that the tile server's terms let phones keep tiles.
KEEP_TILES = environment.flag("QUAKESCREEN_TILE_KEEP")

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "screening.core.api.access.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["screening.core.api.access.RoleAllows"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "EXCEPTION_HANDLER": "screening.core.api.errors.handle_exception",
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_SCHEMA_CLASS": "screening.core.api.schema.AutoSchema",
    "URL_FORMAT_OVERRIDE": None,
}
# For each account; 0 lifts the limit.
API_REQUESTS_PER_MINUTE = environment.count("QUAKESCREEN_API_RATE", 600)
SPECTACULAR_SETTINGS = {
    "TITLE": "quakescreen",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "TAGS": [{"name": name} for name in ("buildings", "surveys", "photos", "results", "calculators")],
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": ["screening.core.api.schema.complete"],
}

LOGGING: dict[str, Any] = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"console": {"class": "logging.StreamHandler", "level": "WARNING"}},
    "root": {"handlers": ["console"]},
}
if PRODUCTION:
    LOGGING |= {
        "formatters": {"json": {"()": "screening.core.operations.logs.JsonFormatter"}},
        "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "json"}},
        "loggers": {
            "quakescreen": {"level": "INFO"},
            "screening": {"level": "INFO"},
            # A refusal already has its request line.
            "django.request": {"level": "ERROR"},
            # gunicorn's own handler would print the path of a request that it could not finish.
            "gunicorn.error": {"handlers": ["console"], "propagate": False},
        },
    }
