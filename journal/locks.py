"""A railway's locks. Each is held until the transaction ends, and no stalled holder keeps one."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum

from django.db import OperationalError, connection, transaction
from psycopg.errors import LockNotAvailable

from accounts import prepared
from accounts.database import LONGEST_STALL, setting


class Lock(IntEnum):
    WRITING = 0x7A6B
    DELIVERY = 0x7A6C
    CHECKPOINTS = 0x7A6D


# No timeout of the server's ends a statement whose client has stopped reading the answer.
_EVICT = f"""
    SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity a USING (pid)
    WHERE locktype = 'advisory' AND granted AND classid BETWEEN {min(Lock):d} AND {max(Lock):d}
    AND a.datname = current_database() AND a.usename = current_user
    AND wait_event = 'ClientWrite' AND query_start < now() - interval '5 s'
"""


def locking(kind: Lock, railway: int | str, first: str = "NULL", stall: str = LONGEST_STALL) -> str:
    """`first` takes another lock, for which nobody should wait while holding the railway's."""
    terms = {
        # A process that freezes while it waits may still be given the lock, so the times add up.
        "lock_timeout": "2s",
        "idle_in_transaction_session_timeout": stall,
        # A 201 must mean that the entry is on disk, whatever a pooler has done to the session.
        "synchronous_commit": "on",
    }
    taken = f"pg_advisory_xact_lock({kind:d}, {railway})"
    return f"SELECT {setting(terms, is_local=True)}, {first}, {taken}"


def lock(kind: Lock, railway_id: int, stall: str = LONGEST_STALL) -> None:
    """`stall` is how long the holder may be idle between two statements."""
    if not connection.in_atomic_block:
        raise transaction.TransactionManagementError("The lock is held by a transaction")
    prepared.rows(locking(kind, railway_id, stall=stall), ())


def is_busy(error: BaseException) -> bool:
    """Whether it only says that someone else has a lock."""
    return isinstance(error.__cause__, LockNotAvailable)


def evict_the_stalled() -> None:
    prepared.rows(_EVICT, ())


@contextmanager
def contending() -> Iterator[None]:
    """A transaction that takes a lock. If it waits in vain, it clears the way for the next."""
    try:
        with transaction.atomic():
            yield
    except OperationalError as error:
        if is_busy(error) and not connection.in_atomic_block:
            evict_the_stalled()
        raise
