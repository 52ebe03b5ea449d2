"""Settings. What an operator may change comes from the environment: see docs/operations.md."""

import os
from pathlib import Path
from urllib.parse import urlsplit

from tagbok.environment import broker_url, data_dir, database_settings, public_url, server_url

_PACKAGE = Path(__file__).resolve().parent
# In a wheel the templates and static files lie inside the package; in a checkout, beside it.
ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent

DATA_DIR = data_dir()
KEYS_DIR = DATA_DIR / "keys"
DEMO = os.environ.get("TAGBOK_DEMO") == "1"

_secret = KEYS_DIR / "django.key"
SECRET_KEY = _secret.read_text().strip() if os.access(_secret, os.R_OK) else ""

PUBLIC_URL = public_url()
_is_https = PUBLIC_URL.startswith("https://")
ALLOWED_HOSTS = [
    *("localhost", "127.0.0.1", "[::1]"),
    *filter(None, [urlsplit(PUBLIC_URL).hostname]),
    *filter(None, os.environ.get("TAGBOK_ALLOWED_HOSTS", "").split(",")),
]
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = _is_https
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if _is_https else None
SECURE_REDIRECT_EXEMPT = ["^(healthz|readyz|metrics)$"]
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if _is_https else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _is_https
SESSION_ENGINE = "accounts.session_store"
SESSION_COOKIE_NAME = "tagbok_session"
SESSION_COOKIE_AGE = 30 * 24 * 3600
CSRF_COOKIE_NAME = "tagbok_csrf"

METRICS_TOKEN = os.environ.get("TAGBOK_METRICS_TOKEN", "")
INTERNAL_WEBHOOK_HOSTS = os.environ.get("TAGBOK_INTERNAL_WEBHOOK_HOSTS", "").split(",")

REQUESTS_PER_MINUTE = int(os.environ.get("TAGBOK_REQUESTS_PER_MINUTE") or 12_000)
MAX_COMMAND_BYTES = 2**20
DATA_UPLOAD_MAX_MEMORY_SIZE = MAX_COMMAND_BYTES
DATA_UPLOAD_MAX_NUMBER_FIELDS = 6000

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.postgres",
    "pgtrigger",
    "rest_framework",
    "drf_spectacular",
    "accounts",
    "journal",
    "dispatch",
    "orders",
    "tagbok",
]

MIDDLEWARE = [
    "tagbok.monitoring.measured",
    "tagbok.proxied.explaining",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "tagbok.middleware.Site",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "accounts.sessions.renewing",
]

ROOT_URLCONF = "tagbok.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "journal.templatetags.book",
                "journal.templatetags.panels",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "tagbok.middleware.site_context",
            ],
        },
    }
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
# Served straight from the package, so there is nothing to collect.
WHITENOISE_USE_FINDERS = True
WHITENOISE_STATIC_PREFIX = STATIC_URL
WHITENOISE_MAX_AGE = 0

DATABASES = {"default": database_settings(server_url("DATABASE_URL"))}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.Person"
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 10},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "login"

LANGUAGE_CODE = "sv"
LANGUAGES = [("sv", "Svenska"), ("en", "English")]
LOCALE_PATHS = [ASSETS / "locale"]
LANGUAGE_COOKIE_NAME = "tagbok_language"
TIME_ZONE = "UTC"
USE_TZ = True

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["accounts.api_auth.MemberAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["accounts.throttle.KeyRate"],
    "DEFAULT_PARSER_CLASSES": ["journal.api.wire.JsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["journal.api.wire.JsonRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "journal.api.wire.AlwaysJson",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "journal.api.wire.as_problem",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Tågbok",
    "DESCRIPTION": "A signed, rule-checked journal for Swedish train dispatchers.",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "POSTPROCESSING_HOOKS": ["journal.api.schema.add_shapes"],
    "SERVE_AUTHENTICATION": [],
    "SERVE_INCLUDE_SCHEMA": False,
}

REDIS_URL = server_url("REDIS_URL") or f"unix://{DATA_DIR}/redis-is-not-running"
CELERY_BROKER_URL = broker_url(REDIS_URL)
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "socket_timeout": 10}
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_ACKS_LATE = True
CELERY_TASK_REJECT_ON_WORKER_LOST = True
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
# Seconds between runs.
PERIODIC_TASKS = {
    "dispatch.tasks.sweep": 5,
    "dispatch.tasks.simulate": 2,
    "journal.tasks.sign_checkpoints": 5,
    "journal.tasks.find_webhooks_due": 2,
    "journal.tasks.inspect_journals": 30,
    "journal.tasks.watch_the_clock": 5,
    "dispatch.tasks.prune": 600,
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "tagbok.logs.JsonLines"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["stderr"], "level": os.environ.get("TAGBOK_LOG_LEVEL", "WARNING")},
    # A refusal is an ordinary answer, not a warning.
    "loggers": {"django.request": {"level": "ERROR"}, "celery": {"level": "WARNING"}},
}
