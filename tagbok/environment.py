"""Where an installation finds its folder and its servers. Read before Django is set up."""

import json
import os
import secrets
from pathlib import Path
from typing import Any

from psycopg.conninfo import conninfo_to_dict

DEFAULT_DATA_DIR = "tagbok-data"
# Written by `tagbok serve` and `tagbok demo` while they run, for other commands to find them by.
RUNNING = "running.json"


def data_dir() -> Path:
    return Path(os.environ.get("TAGBOK_DATA_DIR") or DEFAULT_DATA_DIR).absolute()


def public_url() -> str:
    return os.environ.get("TAGBOK_URL", "").rstrip("/")


def server_url(name: str) -> str:
    """DATABASE_URL or REDIS_URL: as given, or else that of the running embedded server."""
    if os.environ.get(name):
        return os.environ[name]
    try:
        return str(json.loads((data_dir() / RUNNING).read_text())[name])
    except (OSError, KeyError, ValueError):
        return ""


def database_settings(url: str) -> dict[str, Any]:
    given = conninfo_to_dict(url)
    names = {
        "dbname": "NAME",
        "user": "USER",
        "password": "PASSWORD",
        "host": "HOST",
        "port": "PORT",
    }
    parts = {setting: given.pop(name, "") for name, setting in names.items()}
    # A 201 must mean that the entry is on disk, whatever the server's default is.
    ours = "-c synchronous_commit=on -c lock_timeout=10s -c idle_in_transaction_session_timeout=60s"
    options = f"{ours} {given.pop('options', '')}"
    return parts | {
        "ENGINE": "django.db.backends.postgresql",
        "OPTIONS": {
            "connect_timeout": 3,
            "prepare_threshold": 5,
            "client_encoding": "UTF8",
            **given,
            "application_name": f"tagbok {secrets.token_hex(4)}",
            "options": options.strip(),
            "pool": {"min_size": 1, "max_size": 16, "timeout": 3, "reconnect_timeout": 2},
        },
    }


def broker_url(redis_url: str) -> str:
    return redis_url.replace("unix://", "redis+socket://", 1)
