"""Giving each revocation by the first release a twin that says where the key's entries end.

A migration runs this, so it uses no models.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

import msgspec
from django.db import connection

from accounts.keys import signed_revocation
from accounts.signing import Revocation
from journal import clock
from journal.proof.entries import Body, read_body
from journal.proof.failure import TamperedError
from journal.proof.revocations import Revocations

_REVOKED = """
    SELECT id, revocation FROM accounts_signingkey
    WHERE revocation IS NOT NULL AND restatement IS NULL
"""
_NEXT = """
    SELECT number, data FROM journal_entry WHERE railway_id = %s AND number > %s
    ORDER BY number LIMIT 2000
"""
_RESTATE = (
    "UPDATE accounts_signingkey SET restatement = %s, restatement_signature = %s WHERE id = %s"
)


def restate_revocations(*, clock_was_wrong: bool = False) -> int:
    """A key that may have signed too late is left as it is, unless the operator vouches for it."""
    with connection.cursor() as cursor:
        cursor.execute(_REVOKED)
        by_time = dict(_by_time_alone(cursor.fetchall()))
        cursor.execute("SELECT id FROM accounts_railway")
        railways = [railway for (railway,) in cursor.fetchall()] if by_time else []
    up_to: dict[str, dict[str, int]] = defaultdict(dict)
    suspect = set()
    for railway in railways:
        revocations = Revocations()
        revocations.read_after = clock.now()
        for revocation in by_time.values():
            revocations.add(revocation)
        for body in _bodies(railway):
            up_to[body.key][body.railway] = body.number
            try:
                revocations.check(body)
            except TamperedError:
                suspect.add(body.key)
        if not clock_was_wrong:
            suspect |= {body.key for body in revocations.unexplained()}
    cleared = by_time.keys() - suspect
    with connection.cursor() as cursor:
        for key in cleared:
            cursor.execute(_RESTATE, [*signed_revocation(key, by_time[key].time, up_to[key]), key])
    return len(cleared)


def _by_time_alone(rows: list[tuple[str, bytes]]) -> Iterator[tuple[str, Revocation]]:
    """What is damaged, here and among the entries, is for the scheduled check to report."""
    for key, data in rows:
        with suppress(ValueError):
            revocation = msgspec.json.decode(bytes(data), type=Revocation)
            if revocation.up_to is None and revocation.key == key:
                yield key, revocation


def _bodies(railway: int) -> Iterator[Body]:
    after = 0
    with connection.cursor() as cursor:
        while rows := cursor.execute(_NEXT, [railway, after]).fetchall():
            after = rows[-1][0]
            for _, data in rows:
                with suppress(ValueError):
                    yield read_body(bytes(data))
