"""Whether this process lives, and whether an entry could be written and passed on."""

import shutil
from contextlib import suppress

import redis
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.http import HttpRequest, HttpResponse

from accounts.keyring import NoKeysError
from accounts.keys import keyring
from dispatch.notifications import redis_client
from journal.api.wire import answer

# Seconds. The worker reports in, and sweeps the outbox, every five.
MAX_LAG = 30
# The embedded PostgreSQL stops dead if it cannot begin its next 16 MB of log.
LEAST_FREE = 64 * 2**20

_LAGS = """
    SELECT (SELECT extract(epoch FROM now() - max(time)) FROM dispatch_heartbeat),
           (SELECT coalesce(extract(epoch FROM now() - min(time)), 0) FROM journal_outbox)
"""
# The rows do not fit in memory, so the database must find room on its disk. Nothing is left there.
_SPILL = """
    SELECT count(*) > 0 AND NOT current_setting('transaction_read_only')::bool
    FROM generate_series(1, 20000)
"""


def lags() -> tuple[float, float]:
    """Seconds since the last sweep, and since the oldest entry in the outbox."""
    with connection.cursor() as cursor:
        cursor.execute(_LAGS)
        worker, outbox = cursor.fetchone()
    return float("inf") if worker is None else abs(float(worker)), abs(float(outbox))


def free_bytes() -> int:
    return shutil.disk_usage(settings.KEYS_DIR.parent).free


def _is_writable() -> bool:
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL work_mem = '64kB'")
        cursor.execute(_SPILL)
        return bool(cursor.fetchone()[0])


def healthz(request: HttpRequest) -> HttpResponse:
    return answer({"status": "ok"})


def readyz(request: HttpRequest) -> HttpResponse:
    checks = dict.fromkeys(("database", "worker", "outbox", "broker", "disk", "keys"), False)
    with suppress(DatabaseError):
        worker, outbox = lags()
        checks |= {"worker": worker < MAX_LAG, "outbox": outbox < MAX_LAG}
        checks["database"] = _is_writable()
    with suppress(redis.RedisError):
        checks["broker"] = bool(redis_client().ping())
    with suppress(OSError, NoKeysError, ValueError):
        checks["disk"] = free_bytes() >= LEAST_FREE
        checks["keys"] = bool(keyring().keys)
    is_ready = all(checks.values())
    document = {"status": "ok" if is_ready else "degraded", "checks": checks}
    response = answer(document, 200 if is_ready else 503)
    # Or Django logs an error at every probe.
    response._has_been_logged = True  # type: ignore[attr-defined]
    return response
