"""A railway's locks. Each is held until the transaction ends."""

from enum import IntEnum

from django.db import connection, transaction

from accounts import prepared


class Lock(IntEnum):
    WRITING = 0x7A6B
    DELIVERY = 0x7A6C
    CHECKPOINTS = 0x7A6D


def locking(kind: Lock, railway_id: int) -> str:
    return f"SELECT pg_advisory_xact_lock({kind:d}, {railway_id:d})"


def lock(kind: Lock, railway_id: int) -> None:
    if not connection.in_atomic_block:
        raise transaction.TransactionManagementError("The lock is held by a transaction")
    prepared.rows(locking(kind, railway_id), ())
