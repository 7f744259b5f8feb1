"""The site itself: apps, address, keys, pages, languages and browser defences."""

from pathlib import Path

from csp.constants import NONE, SELF
from django.utils.functional import SimpleLazyObject

from config import environment
from core.keys import keyring

DATA_DIR = environment.data_dir()
DEMO = environment.is_demo()
KEYRING_PATH = DATA_DIR / "keys" / "keyring.json"
if not DEMO:
    KEYRING_PATH = Path(environment.text("REZERV_KEYRING", str(KEYRING_PATH))).expanduser()
# Read late: only the database can say whether missing keys should be made or looked for.
SECRET_KEY = SimpleLazyObject(lambda: keyring().django_secret)
DEBUG = False

_address = environment.url("REZERV_URL", "http", "https", default="http://localhost:8000")
assert _address is not None
SITE_URL = f"{_address.scheme}://{_address.netloc}"
ALLOWED_HOSTS = [_address.hostname, "localhost", "127.0.0.1", "[::1]"]
CSRF_TRUSTED_ORIGINS = [SITE_URL]

if _address.scheme == "https":
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    # The proxy that ends TLS appends the client's address to X-Forwarded-For; what comes before it is hearsay.
    ALLAUTH_TRUSTED_PROXY_COUNT = 1
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^(healthz|readyz|metrics)$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [NONE],
        "script-src": [SELF],
        "style-src": [SELF],
        "font-src": [SELF],
        "img-src": [SELF, "data:"],
        "connect-src": [SELF],
        "form-action": [SELF],
        "base-uri": [NONE],
        "frame-ancestors": [NONE],
    }
}

INSTALLED_APPS = [
    "billing",
    "settlement",
    "balancing",
    "curtailment",
    "monitoring",
    "auctions",
    "providers",
    "core",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.humanize",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "rest_framework",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]

# A package's pages, API routes, menu items and terms are its system's. What isn't listed is common to all.
SYSTEM_PACKAGES = {
    "auctions": "reserve",
    "settlement": "reserve",
    "providers.admission": "reserve",
    "balancing": "balancing",
    "monitoring": "monitoring",
    "curtailment": "curtailment",
}

MIDDLEWARE = [
    "core.installation.health.ProbesByAnyName",
    "django.middleware.security.SecurityMiddleware",
    "core.web.static_files.HashedAddresses",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "core.systems.gate.OnlySystemsThatAreOn",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "core.people.second_factor.RequiredOfStaff",
]

ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [environment.ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "core.web.tags"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "config.navigation.frame",
                "core.people.adapters.sign_in_context",
            ],
        },
    }
]
# For how long visitors who are not signed in share one rendering of the published results,
# and a process may go by a system's switch as it last read it.
SHARED_PAGE_SECONDS = 1
FORM_RENDERER = "core.web.forms.Renderer"
CSRF_FAILURE_VIEW = "core.web.errors.stale_form"

STATIC_URL = "/static/"
STATIC_DIR = environment.ASSETS_DIR / "static"
STATICFILES_DIRS = [STATIC_DIR]
STATICFILES_FINDERS = [
    "django.contrib.staticfiles.finders.FileSystemFinder",
    "django.contrib.staticfiles.finders.AppDirectoriesFinder",
    "core.web.static_files.HashedFinder",
]
# Served from where they are installed, so there is no collecting step to forget.
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 60

# Offers arrive as uploads and pasted cells, and must not be spooled to disk in the clear.
DATA_UPLOAD_MAX_MEMORY_SIZE = FILE_UPLOAD_MAX_MEMORY_SIZE = 32 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

LANGUAGE_CODE = "uk"
LANGUAGES = [("uk", "Українська"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [environment.ASSETS_DIR / "locale"]
TIME_ZONE = "Europe/Kyiv"
USE_TZ = True
