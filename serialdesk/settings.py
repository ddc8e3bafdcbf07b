from datetime import timedelta
from pathlib import Path

from django.contrib.messages import constants as message_levels
from django.utils.translation import gettext_lazy

from serialdesk import environment
from serialdesk.environment import env

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel has templates and static files inside this app. A checkout has them beside it.
_IS_CHECKOUT = not (PACKAGE_DIR / "templates/base.html").exists()

DEMO = env.bool("SERIALDESK_DEMO", False)
DEBUG = env.bool("SERIALDESK_DEBUG", False)
DATA_DIR = environment.data_dir(demo=DEMO)
SECRET_KEY = environment.secret_key(DATA_DIR)
DATABASES = {"default": environment.database(DATA_DIR, demo=DEMO)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
ALLOWED_HOSTS = env.list("SERIALDESK_ALLOWED_HOSTS", default=["localhost", "127.0.0.1", "[::1]"])

INSTALLED_APPS = [
    "serialdesk",
    "library",
    "circulation",
    "serials",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_htmx",
    "ninja",
    "library.apps.ThrottleConfig",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "serialdesk.middleware.content_security_policy",
    "serialdesk.middleware.upload_limit",
    "serialdesk.middleware.mapped_database",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "serialdesk.submissions.unsent.LoginRequired",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "serialdesk.submissions.middleware.OnceMiddleware",
    "serialdesk.middleware.leave_button_addresses",
    "serialdesk.middleware.RefusalMiddleware",
    "axes.middleware.AxesMiddleware",
]

# Behind a proxy that speaks HTTPS to browsers.
HTTPS = env.bool("SERIALDESK_HTTPS", False) and not DEMO
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = SECURE_SSL_REDIRECT = HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
SECURE_HSTS_SECONDS = 180 * 24 * 60 * 60 if HTTPS else 0
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if HTTPS else None

ROOT_URLCONF = "serialdesk.urls"
WSGI_APPLICATION = "serialdesk.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [PACKAGE_DIR.parent / "templates"] if _IS_CHECKOUT else [],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "library.access.staff_context",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "library.templatetags.pages",
                "library.templatetags.symbols",
            ],
        },
    }
]
FILTERS_EMPTY_CHOICE_LABEL = gettext_lazy("All")
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"
CSRF_FAILURE_VIEW = "serialdesk.submissions.unsent.csrf_failure"
MESSAGE_STORAGE = "serialdesk.submissions.notices.Storage"
MESSAGE_TAGS = {message_levels.ERROR: "danger"}
LARGEST_UPLOAD = 1024**3
# A bulk action sends one field for each ticked row.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

STATIC_URL = "static/"
STATICFILES_DIRS = [PACKAGE_DIR.parent / "static"] if _IS_CHECKOUT else []
WHITENOISE_USE_FINDERS = True

LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "desk"
AUTHENTICATION_BACKENDS = ["library.logins.Throttle", "django.contrib.auth.backends.ModelBackend"]
# By name and address together: a whole library may share one address.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=10)
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = AXES_VERBOSE = False
AXES_LOCKOUT_TEMPLATE = "account/locked.html"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
# Browsers share cookies between ports, so the demo would log staff out of their real library.
SESSION_COOKIE_NAME = "serialdesk_demo" if DEMO else "serialdesk"

_smtp = environment.smtp(demo=DEMO)
EMAIL_BACKEND = "library.smtp.Backend"
EMAIL_HOST, EMAIL_PORT = _smtp.get("EMAIL_HOST", ""), _smtp.get("EMAIL_PORT") or 25
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = (
    _smtp.get("EMAIL_HOST_USER", ""),
    _smtp.get("EMAIL_HOST_PASSWORD", ""),
)
EMAIL_USE_TLS, EMAIL_USE_SSL = _smtp.get("EMAIL_USE_TLS", False), _smtp.get("EMAIL_USE_SSL", False)
EMAIL_TIMEOUT = 30

LANGUAGES = [("en", "English"), ("de", "Deutsch")]
LANGUAGE_CODE = environment.language(dict(LANGUAGES))
LANGUAGE_COOKIE_AGE = 365 * 24 * 60 * 60
LOCALE_PATHS = [PACKAGE_DIR / "locale"]
FORMAT_MODULE_PATH = "serialdesk.formats"
TIME_ZONE = environment.time_zone()

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"timed": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "timed"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "axes": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
