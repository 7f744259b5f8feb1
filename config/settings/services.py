"""Database, broker, files, mail and logs: one machine by default, servers when their URLs are set."""

from email.utils import parseaddr
from typing import Any
from urllib.parse import unquote

import dj_database_url

from config import environment
from core.rules.refusals import BadInput

DATABASES: dict[str, Any]
if _database := environment.url("DATABASE_URL", "postgres", "postgresql"):
    _url = environment.text("DATABASE_URL")
    DATABASES = {"default": dj_database_url.parse(_url, conn_max_age=600, conn_health_checks=True)}
    if not DATABASES["default"]["NAME"]:
        raise BadInput("wrong_setting", "DATABASE_URL names no database, as in postgres://user@host/rezerv.")
    # A database that has vanished without a word must fail a request in seconds, not in a quarter of an hour.
    _limits = {
        "connect_timeout": 10,
        "keepalives_idle": 5,
        "keepalives_interval": 5,
        "tcp_user_timeout": 20_000,
    }
    DATABASES["default"]["OPTIONS"] = _limits | DATABASES["default"].get("OPTIONS", {})
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": environment.data_dir() / "rezerv.sqlite3",
            "CONN_MAX_AGE": None,
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 30,
                # The usual 128 are fewer than one auction's day runs, and wide joins are slow to prepare.
                "cached_statements": 2048,
                # FULL, because a receipt must outlive a power cut.
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            },
        }
    }

TIMERS_IN_PROCESS = environment.url("REDIS_URL", "redis", "rediss") is None
# They only wait, for a client or for their turn: config/serving/. Those of one machine are all started at once.
SERVER_THREADS = 256 if TIMERS_IN_PROCESS else 512
CELERY_BROKER_URL = environment.redis_url() or "memory://localhost"
CELERY_BROKER_TRANSPORT_OPTIONS = (
    {"polling_interval": 0.1}
    if TIMERS_IN_PROCESS
    else {"socket_connect_timeout": 5, "socket_timeout": 10, "socket_keepalive": True}
)
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
# Mail, jobs and tidying take a place each at most, and shared work two. That leaves one for a long clearing and
# one for other timers.
CELERY_WORKER_CONCURRENCY = 7
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BEAT_SCHEDULER = "config.scheduler:Scheduler"
CELERY_BEAT_SCHEDULE = {
    task: {"task": f"core.tasks.{task}", "schedule": seconds, "options": {"expires": 5 * seconds}}
    for task, seconds in {
        # What falls due behind a long clearing waits for two sweeps.
        "sweep_deadlines": 0.5,
        "run_jobs": 1,
        "share_work": 0.5,
        "send_mail": 2,
        "chain_audit_log": 2,
        "tidy_up": 3600,
    }.items()
}
CELERY_BEAT_SCHEDULE["tidy_up_telemetry"] = {"task": "monitoring.tasks.tidy_up", "schedule": 3600}

MEDIA_ROOT = environment.data_dir() / "files"
STORAGES: dict[str, Any] = {
    "default": {"BACKEND": "core.files.storage.DurableStorage"},
    "staticfiles": {"BACKEND": "core.web.static_files.HashedStorage"},
}
if not environment.is_demo():
    STORAGES["default"] = {
        "BACKEND": environment.text("REZERV_STORAGE", STORAGES["default"]["BACKEND"]),
        "OPTIONS": environment.json_object("REZERV_STORAGE_OPTIONS"),
    }
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700

EMAIL_BACKEND = "core.notices.outbox.OutboxBackend"
DEFAULT_FROM_EMAIL = environment.text("REZERV_MAIL_FROM", "rezerv@localhost")
if "@" not in parseaddr(DEFAULT_FROM_EMAIL)[1]:
    raise BadInput("wrong_setting", "REZERV_MAIL_FROM must be an email address.")
_mail = None if environment.is_demo() else environment.url("REZERV_SMTP_URL", "smtp", "smtp+tls", "smtps")
SMTP: Any = _mail and {
    "host": _mail.hostname,
    "port": _mail.port or {"smtp": 25, "smtp+tls": 587, "smtps": 465}[_mail.scheme],
    "username": unquote(_mail.username or ""),
    "password": unquote(_mail.password or ""),
    "use_tls": _mail.scheme == "smtp+tls",
    "use_ssl": _mail.scheme == "smtps",
    # RFC 5321, 4.5.3.2.6: a server may take this long to accept, and one that we hang up on still delivers.
    "timeout": 600,
}

METRICS_TOKEN = environment.text("REZERV_METRICS_TOKEN")
TRUST_CLOCK = environment.choice("REZERV_TRUST_CLOCK", "0", "1", default="0") == "1"

_level = environment.choice(
    "REZERV_LOG_LEVEL", "info", "warning", "error", default="warning" if environment.is_demo() else "info"
).upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "config.operations.logs.JsonFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json", "level": _level}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        **{package: {"level": "INFO"} for package in environment.PACKAGES},
        # Their warnings come with each refused or queued request, and so would show the bidding.
        "django": {"handlers": [], "level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
