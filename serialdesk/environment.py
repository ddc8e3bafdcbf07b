"""Reads the data folder, secret key, database and time zone from the machine, for the settings."""

import os
import secrets
import tempfile
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import environ
import platformdirs
import tzlocal
from django.core.exceptions import ImproperlyConfigured

env = environ.Env()
CHECKOUT = Path(__file__).resolve().parent.parent


def data_dir(*, demo: bool) -> Path:
    in_checkout = (CHECKOUT / "manage.py").exists()
    default = CHECKOUT / "data" if in_checkout else platformdirs.user_data_path("serialdesk")
    library = Path(os.environ.get("SERIALDESK_DATA_DIR") or default).expanduser().resolve()
    folder = library / "demo" if demo else library
    try:
        for each in (library, folder):
            each.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(
            f"The data folder {folder} cannot be made ({error.strerror}). Set SERIALDESK_DATA_DIR."
        ) from error
    return folder


def secret_key(folder: Path) -> str:
    if given := os.environ.get("SERIALDESK_SECRET_KEY"):
        return given
    path = folder / "secret_key"
    try:
        if not path.exists():
            with tempfile.NamedTemporaryFile("w", dir=folder, delete=False) as draft:
                draft.write(secrets.token_urlsafe(50))
            Path(draft.name).replace(path)
        return path.read_text().strip()
    except OSError as error:
        raise ImproperlyConfigured(f"{path} cannot be used ({error.strerror}).") from error


def database(folder: Path, *, demo: bool) -> dict[str, Any]:
    url = "" if demo else os.environ.get("DATABASE_URL", "")
    if url and not url.startswith(("postgres://", "postgresql://", "sqlite://")):
        raise ImproperlyConfigured(
            "DATABASE_URL must look like postgres://user:password@host/name."
        )
    config: dict[str, Any] = (
        env.db_url_config(url)
        if url
        else {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / "serialdesk.sqlite3"}
    )
    if config["ENGINE"].endswith("sqlite3"):
        # IMMEDIATE makes writers queue for the lock; otherwise the second of two would fail.
        config["OPTIONS"] = {
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
            "init_command": "PRAGMA journal_mode=WAL",
        }
    return config | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}


def smtp(*, demo: bool) -> dict[str, Any]:
    url = "" if demo else os.environ.get("SERIALDESK_SMTP_URL", "")
    usual_ports = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}
    if not url:
        return {}
    try:
        port = usual_ports[url.partition("://")[0]]
        config: dict[str, Any] = env.email_url_config(url)
    except (KeyError, ValueError) as error:
        raise ImproperlyConfigured(
            "SERIALDESK_SMTP_URL must look like smtp+tls://user:password@host:587."
        ) from error
    return config | {"EMAIL_PORT": config["EMAIL_PORT"] or port}


def language(known: dict[str, str]) -> str:
    code = os.environ.get("SERIALDESK_LANGUAGE") or "en"
    if code not in known:
        raise ImproperlyConfigured(f"SERIALDESK_LANGUAGE is {code!r}. Use {' or '.join(known)}.")
    return code


def time_zone() -> str:
    if name := os.environ.get("SERIALDESK_TIME_ZONE"):
        try:
            return ZoneInfo(name).key
        except (ZoneInfoNotFoundError, ValueError, OSError) as error:
            raise ImproperlyConfigured(
                f"SERIALDESK_TIME_ZONE is {name!r}. Use a name such as Europe/Berlin."
            ) from error
    try:
        return ZoneInfo(tzlocal.get_localzone_name() or "UTC").key
    except (ZoneInfoNotFoundError, ValueError):
        return "UTC"
