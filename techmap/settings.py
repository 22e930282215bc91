"""The one settings file. Everything that differs between sites comes from ``TECHMAP_*`` variables."""

from datetime import timedelta
from pathlib import Path

import django_stubs_ext
import environ

from techmap import datadir, security
from techmap.api.settings import REST_FRAMEWORK, SPECTACULAR_SETTINGS  # noqa: F401
from techmap.mailserver import mail_settings

django_stubs_ext.monkeypatch()

env = environ.Env()
env.prefix = "TECHMAP_"

PACKAGE_DIR = Path(__file__).resolve().parent
DATA_DIR = datadir.prepare()

DEBUG = env.bool("DEBUG", default=False)
SECRET_KEY = env.str("SECRET_KEY", default="") or datadir.secret_key(DATA_DIR)

site_url = env.str("SITE_URL", default="").rstrip("/")
SITE_URL = site_url or "http://127.0.0.1:8000"
vars().update(security.address_settings(site_url, env.list("ALLOWED_HOSTS", default=security.LOCAL_HOSTS)))
SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
TRUSTED_PROXIES = security.proxy_networks(env.list("TRUSTED_PROXIES", default=[]))

INSTALLED_APPS = [
    "techmap.site",
    "techmap.api",
    "techmap.backup",
    "techmap.planning",
    "techmap.forecasts",
    "techmap.graphs",
    "techmap.standard",
    "techmap.intake",
    "techmap.search",
    "techmap.jobs",
    "techmap.maps",
    "techmap.calculators",
    "techmap.accounts",
    "stations",
    "axes",
    "django_filters",
    "django_prose_editor",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
]

MIDDLEWARE = [
    "techmap.security.ProxyMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "techmap.accounts.middleware.SignInRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "techmap.site.errors.RefusalMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "techmap.urls"
WSGI_APPLICATION = "techmap.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # A wheel carries the templates inside the package; a checkout has them beside it.
        "DIRS": [PACKAGE_DIR / "templates", PACKAGE_DIR.parent / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "stations.access.context",
            ],
        },
    }
]
FORM_RENDERER = "techmap.site.forms.Renderer"

# Database

if database_url := env.str("DATABASE_URL", default=""):
    database = env.db_url_config(database_url)
else:
    database = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "techmap.sqlite3"}
if database.get("ENGINE") == "django.db.backends.sqlite3":
    # SQLite ignores select_for_update(): writers queue at BEGIN instead, and WAL lets readers go on.
    database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
elif database.get("ENGINE") == "django.db.backends.postgresql":
    database["OPTIONS"] = {"connect_timeout": 10, **database.get("OPTIONS", {})}
else:
    raise SystemExit("TECHMAP_DATABASE_URL должен начинаться с postgres:// или sqlite://.")
DATABASES = {"default": {**database, "CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Sign-in

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "accounts:sign-in"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "accounts:sign-in"
PASSWORD_RESET_TIMEOUT = 3600

# Keyed on the user and the address together: by address alone, one office would lock out everyone.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
AXES_ENABLE_ADMIN = False
AXES_VERBOSE = False

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
CSRF_FAILURE_VIEW = "techmap.site.errors.csrf_failure"

# Approval

REQUIRE_EXPLANATIONS = env.bool("REQUIRE_EXPLANATIONS", default=False)  # of every finding, to submit a map

# Background work and mail

BROKER_URL = env.str("BROKER_URL", default="")
if BROKER_URL and not BROKER_URL.startswith(("redis://", "rediss://", "redis+socket://")):
    raise SystemExit("TECHMAP_BROKER_URL должен начинаться с redis://, rediss:// или redis+socket://.")
BROKER_OPTIONS = {"socket_connect_timeout": 5, "socket_timeout": 10}

# Seconds between runs, for beat and for `serve` alike. Each task looks in the database for what is due.
TASK_PERIODS = {
    "techmap.jobs.tasks.heartbeat": 30,
    "techmap.planning.tasks.sweep": 60,
    "techmap.planning.tasks.catch_up": 30,
    "techmap.planning.tasks.mail_digests": 60,
    "techmap.search.tasks.index": 20,
    "techmap.jobs.tasks.render_exports": 10,
    "techmap.jobs.tasks.remove_old_exports": 3600,
}
TASK_NICENESS = 10  # added to the processes that run tasks
STATION_LEASE = timedelta(seconds=30)  # how long a dead worker keeps the station it was reviewing or indexing
STATION_TURN = timedelta(seconds=2)  # after which reviews and indexing give way to other work
STATION_TIME_LIMIT = timedelta(minutes=5)  # after which a turn's process is ended
EXPORTS_DIR = DATA_DIR / "exports"
EXPORT_LEASE = timedelta(seconds=30)  # how long a dead worker keeps its export
EXPORT_TURN = timedelta(seconds=5)  # after which an export gives way to other work
EXPORT_KEPT = timedelta(days=3)

EMAIL_HOST = ""  # nothing is mailed, and reminders show in the site alone
if email_url := env.str("EMAIL_URL", default=""):
    vars().update(mail_settings(email_url))
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", default="") or "techmap@localhost"

# Language and files

LANGUAGE_CODE = "ru"
TIME_ZONE = "Europe/Minsk"
USE_TZ = True

STATIC_URL = "/static/"
STATICFILES_DIRS = [PACKAGE_DIR / "document" / "static"]
WHITENOISE_USE_FINDERS = True  # no collectstatic step
WHITENOISE_AUTOREFRESH = DEBUG
FILES_DIR = DATA_DIR / "files"
CACHES = {
    # Files, so that every web and worker process sees the same entries. Safe to delete at any time.
    "default": {
        "BACKEND": "django.core.cache.backends.filebased.FileBasedCache",
        "LOCATION": DATA_DIR / "cache",
        "OPTIONS": {"MAX_ENTRIES": 2000},
    },
    "documents": {
        "BACKEND": "django.core.cache.backends.filebased.FileBasedCache",
        "LOCATION": DATA_DIR / "cache" / "documents",
        "OPTIONS": {"MAX_ENTRIES": 1500},
    },
}
DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 1024 * 1024

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
