"""Connections to PostgreSQL that set themselves up, and that give up on a silent server."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Self, TypeVar

import psycopg
from django.db import connection as shared
from psycopg.abc import PQGen
from psycopg.pq import TransactionStatus

T = TypeVar("T")

# Seconds.
TO_CONNECT = 3
# Of a transaction that holds a lock which a writer may need.
LONGEST_STALL = "7s"
# Set after connecting, since a pooler refuses or drops what is asked for at the start.
_SESSION = {
    "TimeZone": "UTC",
    "default_transaction_isolation": "read committed",
    "synchronous_commit": "on",
    "lock_timeout": "10s",
    "idle_in_transaction_session_timeout": "60s",
}

_patience: ContextVar[float | None] = ContextVar("patience", default=None)


@contextmanager
def answered_within(seconds: float) -> Iterator[None]:
    """For each statement. TCP's own timers cannot tell that a server or a pooler has frozen."""
    token = _patience.set(seconds)
    try:
        yield
    finally:
        _patience.reset(token)


def setting(values: dict[str, str], *, is_local: bool) -> str:
    return ", ".join(f"set_config('{name}', '{to}', {is_local})" for name, to in values.items())


class Connection(psycopg.Connection[Any]):
    _is_in_use = False

    @classmethod
    def connect(cls, *arguments: Any, **options: Any) -> Self:
        made = super().connect(*arguments, **options)
        with answered_within(TO_CONNECT):
            asked = f"SELECT pg_backend_pid(), {setting(_SESSION, is_local=False)}"
            (found,) = made.execute(asked)
        if found[0] != made.info.backend_pid:
            # A pooler, which may give the next statement to a server that has not prepared it.
            made.prepare_threshold = None
        made._is_in_use = True
        return made

    def wait(self, gen: PQGen[T], interval: float = 0.1, timeout: float | None = None) -> T:
        try:
            return super().wait(gen, interval, timeout or _patience.get())
        except psycopg.Error as error:
            if not self._is_lost(error):
                raise
            self.pgconn.finish()
            if self._is_in_use and (pool := shared.pool):  # type: ignore[attr-defined]
                # The others lead to the same server, and would each cost a request to find out.
                pool.drain()
            raise psycopg.OperationalError(f"The connection is lost: {error}") from error

    def _is_lost(self, error: psycopg.Error) -> bool:
        status = self.pgconn.transaction_status
        is_unanswered = error.sqlstate is None and status == TransactionStatus.ACTIVE
        return (
            is_unanswered
            or status == TransactionStatus.UNKNOWN
            or error.diag.severity_nonlocalized == "FATAL"
            or isinstance(error, psycopg.errors.ReadOnlySqlTransaction)
        )
