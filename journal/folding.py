"""A railway's state, folded from its entries and kept in the process."""

import zlib
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple
from uuid import UUID

import msgspec

from accounts import prepared
from accounts.keys import keyring
from accounts.models import Membership
from accounts.revoking import holding, lock_number
from journal.locks import Lock, locking
from journal.models import BrokenJournalError, Entry, Inspection, Snapshot
from journal.proof.entries import NO_HASH, Body, entry_hash, read_body
from rulebook import State, apply
from rulebook.state import Snapshot as StateSnapshot

BATCH = 2000
SNAPSHOT_EVERY = 1000
# A process that is further behind than this looks for a snapshot first.
FAR_BEHIND = 200
RECENT = 40

_SINCE = """
    SELECT number, hash, signature, CASE WHEN number > %(known)s THEN data END
    FROM journal_entry WHERE railway_id = %(railway)s AND number >= %(known)s
    ORDER BY number LIMIT {}
"""
_ABOUT = "%(known)s, %(most)s, %(key)s, %(command)s"
_NEWS = f"SELECT * FROM journal_news(%(railway)s, {_ABOUT})"
# The function takes its railway from the row that the locks give, and so cannot run before them.
_NEWS_UNDER_LOCK = f"""
    WITH held AS MATERIALIZED (
        {locking(Lock.WRITING, "%(railway)s", first=holding("%(key_lock)s"))},
        %(railway)s AS railway
    ) SELECT news.* FROM held, journal_news(held.railway, {_ABOUT}) AS news
"""


class Head(NamedTuple):
    state: State
    hash: bytes
    # The last entries, newest first. An acknowledgement looks up the one that it answers.
    recent: tuple[Body, ...] = ()

    def after(self, body: Body, its_hash: bytes) -> "Head":
        return Head(apply(self.state, body), its_hash, (body, *self.recent[:RECENT]))


_heads: dict[int, Head] = {}


def state_of(railway_id: int) -> State:
    return head_of(railway_id).state


def head_of(railway_id: int) -> Head:
    """The state after the last entry that this connection can see.

    What is cached is used only if the database has the very entry that it ends with. So a
    rolled-back write, or a restored backup, can never leave the cache ahead of the journal.
    """
    head = _heads.get(railway_id)
    if head:
        head = _caught_up(railway_id, head, give_up_after=FAR_BEHIND)
    if head is None:
        _check_no_restore_is_owed(railway_id)
        head = _caught_up(railway_id, _from_snapshot(railway_id))
    if head is None:
        raise BrokenJournalError("The journal changed while it was being read")
    _heads[railway_id] = head
    return head


def _check_no_restore_is_owed(railway_id: int) -> None:
    """Mended, such a journal would show the line as it was at the backup, and perhaps as free."""
    owed = Inspection.objects.filter(railway_id=railway_id).exclude(unrecorded_restore=None)
    if restored := owed.first():
        raise BrokenJournalError(
            "It was damaged when it was restored. Once it is mended, run `tagbok record-restore "
            f"{restored.unrecorded_restore:%Y-%m-%dT%H:%M:%SZ} --railway {restored.railway.slug}`"
        )


class Standing(NamedTuple):
    head: Head
    is_key_live: bool
    # The entry that has the command's id.
    earlier: int | None


def standing(railway_id: int, key_id: str, command_id: UUID | None, *, locks: bool) -> Standing:
    """What a writer must know, in one round trip: while it has the lock, all others wait."""
    cached = _heads.get(railway_id)
    asked = {
        "railway": railway_id,
        "known": cached.state.number if cached else 0,
        "most": FAR_BEHIND if cached else 0,
        "key": key_id,
        "key_lock": lock_number(key_id),
        "command": command_id,
    }
    rows = prepared.rows(_NEWS_UNDER_LOCK if locks else _NEWS, asked)
    news = rows if rows[0][0] else []
    head = _continued(cached, news) if cached and len(news) < FAR_BEHIND else None
    _heads[railway_id] = head = head or head_of(railway_id)
    return Standing(head, *rows[0][4:])


def known_head(railway_id: int) -> Head:
    """As it was last read, without asking the database again."""
    return _heads.get(railway_id) or head_of(railway_id)


def remember(railway_id: int, head: Head) -> None:
    _heads[railway_id] = head


def forget() -> None:
    _heads.clear()


def _caught_up(railway_id: int, head: Head, give_up_after: int | None = None) -> Head | None:
    limit = give_up_after or BATCH
    while True:
        known = head.state.number
        rows = prepared.rows(_SINCE.format(limit), {"railway": railway_id, "known": known})
        if give_up_after and len(rows) == limit:
            return None
        further = _continued(head, rows)
        if further is None or len(rows) < limit:
            return further
        head = further


def _continued(head: Head, rows: list[Any]) -> Head | None:
    known = head.state.number
    if known and (not rows or (rows[0][0], bytes(rows[0][1])) != (known, head.hash)):
        return None
    return _folded(head, ((bytes(row[3]), bytes(row[2])) for row in rows if row[3] is not None))


def _folded(head: Head, entries: Iterable[tuple[bytes, bytes]]) -> Head:
    for data, signature in entries:
        number = head.state.number + 1
        try:
            body = read_body(data)
        except ValueError as error:
            raise BrokenJournalError(f"Entry {number} cannot be read: {error}") from error
        if body.number != number or body.previous != head.hash.hex():
            raise BrokenJournalError(f"The chain is broken at entry {number}")
        head = head.after(body, entry_hash(data, signature))
    return head


def _from_snapshot(railway_id: int, up_to: int | None = None) -> Head:
    snapshots = Snapshot.objects.filter(railway_id=railway_id).order_by("-number")
    for snapshot in (snapshots if up_to is None else snapshots.filter(number__lte=up_to))[:3]:
        data, last = bytes(snapshot.data), bytes(snapshot.entry_hash)
        entry = Entry.objects.filter(railway_id=railway_id, number=snapshot.number, hash=last)
        if keyring().has_sealed(_to_seal(last, data), bytes(snapshot.seal)) and entry.exists():
            stored = msgspec.json.decode(zlib.decompress(data), type=StateSnapshot)
            return Head(State.restored(stored), last)
    return Head(State(), NO_HASH)


def _to_seal(last: bytes, data: bytes) -> bytes:
    """Without a seal, whoever can write to the database could make a line look free."""
    return b"snapshot 1" + last + data


def take_snapshot(railway_id: int, head: Head) -> None:
    data = zlib.compress(msgspec.json.encode(head.state.snapshot()), 1)
    seal = keyring().seal(_to_seal(head.hash, data))
    Snapshot.objects.update_or_create(
        railway_id=railway_id,
        number=head.state.number,
        defaults={"entry_hash": head.hash, "data": data, "seal": seal},
    )


def snapshot_if_due(railway_id: int) -> None:
    head = head_of(railway_id)
    recent = Snapshot.objects.filter(
        railway_id=railway_id, number__gt=head.state.number - SNAPSHOT_EVERY
    )
    if head.state.number >= SNAPSHOT_EVERY and not recent.exists():
        take_snapshot(railway_id, head)


def snapshot_history(railway_id: int, size: int) -> None:
    """With only a last one, a page that looks a few hours back would fold the whole journal."""
    for head in _heads_up_to(railway_id, Head(State(), NO_HASH), size):
        if head.state.number >= SNAPSHOT_EVERY:
            take_snapshot(railway_id, head)


def state_after(railway_id: int, number: int, *, use_snapshots: bool = True) -> State:
    head = _from_snapshot(railway_id, number) if use_snapshots else Head(State(), NO_HASH)
    return deque(chain([head], _heads_up_to(railway_id, head, number)), maxlen=1)[0].state


def _heads_up_to(railway_id: int, head: Head, number: int) -> Iterator[Head]:
    """One after each batch."""
    entries = Entry.objects.filter(railway_id=railway_id).order_by("number")
    for after in range(head.state.number, number, BATCH):
        batch = entries.filter(number__gt=after, number__lte=min(after + BATCH, number))
        if not (rows := batch.values_list("data", "signature")):
            break
        yield (head := _folded(head, ((bytes(data), bytes(sign)) for data, sign in rows)))


class StoredWorld:
    def __init__(self, railway_id: int, recent: Iterable[Body] = ()) -> None:
        self.railway_id, self.recent = railway_id, recent

    def past(self, number: int) -> Body | None:
        for body in self.recent:
            if body.number == number:
                return body
        found = prepared.rows(
            "SELECT data FROM journal_entry WHERE railway_id = %s AND number = %s",
            [self.railway_id, number],
        )
        return read_body(found[0][0]) if found else None

    def is_dispatcher(self, signature: str) -> bool:
        return Membership.objects.filter(
            railway_id=self.railway_id,
            signature=signature,
            roles__contains=["dispatcher"],
            person__is_active=True,
        ).exists()
