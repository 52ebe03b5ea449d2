"""The one way into the journal: lock, catch up, decide, sign, append, outbox."""

from collections.abc import Collection
from dataclasses import dataclass

from django.db import transaction
from django.dispatch import Signal

from accounts import prepared
from accounts.access import Member, NotLoggedInError
from journal import clock
from journal.doubts import doubts_by_key
from journal.folding import Head, StoredWorld, known_head, remember, standing
from journal.locks import contending
from journal.models import Entry, RefusedCommand
from journal.proof.columns import columns_of
from journal.proof.entries import Sealed, read_body, seal
from rulebook import Command, Verdict, decide
from rulebook.command import is_same
from rulebook.sent import as_data

# Sent after the commit, with `railway_id` and `body`. A receiver must not block.
entry_written = Signal()

# Of a refused command: whole files, and a code that may yet end someone's work.
_NOT_KEPT = ("layout", "timetable", "code")
_COLUMNS = [field.column for field in Entry._meta.concrete_fields if field.column]
_APPEND = f"""
    WITH entry AS (
        INSERT INTO journal_entry ({", ".join(f'"{column}"' for column in _COLUMNS)})
        VALUES ({", ".join(f"%({column})s" for column in _COLUMNS)})
        RETURNING railway_id, number, places, time
    ), lines AS (
        INSERT INTO journal_bookline (railway_id, place, number)
        SELECT railway_id, unnest(places), number FROM entry
    )
    INSERT INTO journal_outbox (railway_id, number, time)
    SELECT railway_id, number, clock_timestamp() FROM entry
"""


class IdReusedError(Exception):
    """The command's id belongs to an entry with other content."""

    def __init__(self, number: int) -> None:
        super().__init__(f"This id was used for entry {number}, which says something else")
        self.number = number


@dataclass(frozen=True, slots=True)
class Written:
    entry: Sealed
    # False if the id had been written before.
    is_new: bool = True


def write(
    member: Member, command: Command, answered: Collection[str] | None = None
) -> Written | Verdict:
    """The entry, or the verdict that refused it.

    `answered` has the keys of the doubts that a person has answered. If it is given and the rules
    raise another, nothing is written, and the verdict has the event that would have been.
    """
    railway = member.railway
    # A process that has just started reads the journal before it holds up the other writers.
    known_head(railway.pk)
    with contending():
        head, is_live, earlier = standing(railway.pk, member.key.id, command.id, locks=True)
        if not is_live:
            raise NotLoggedInError
        if earlier:
            return _written_before(member, command, earlier)
        now = clock.now()
        verdict = decide(
            head.state, command, member.actor, now, StoredWorld(railway.pk, head.recent)
        )
        if verdict.event:
            if answered is not None and doubts_by_key(verdict.event).keys() - answered:
                return verdict
            entry = seal(
                verdict.event,
                member.key,
                head.hash,
                railway=railway.slug,
                exercise=railway.is_exercise,
                person=member.username,
            )
            # An entry that cannot be read back would end the journal for good.
            read_body(entry.data)
            append(railway.pk, entry)
            after = head.after(entry.body, entry.hash)
            transaction.on_commit(lambda: _committed(railway.pk, after, entry))
            return Written(entry)
    RefusedCommand.objects.create(
        railway_id=railway.pk,
        time=now,
        after=head.state.number,
        initials=member.signature,
        command={k: v for k, v in as_data(command).items() if k not in _NOT_KEPT},
        phrase=verdict.phrase,
        findings=[{"id": f.rule.id, **f.text._asdict()} for f in verdict.findings],
    )
    return verdict


def try_out(member: Member, command: Command) -> Written | Verdict:
    """What `write` would answer. Nothing is locked, signed or stored."""
    head, _, earlier = standing(member.railway.pk, member.key.id, command.id, locks=False)
    if earlier:
        return _written_before(member, command, earlier)
    world = StoredWorld(member.railway.pk, head.recent)
    return decide(head.state, command, member.actor, clock.now(), world)


def append(railway_id: int, entry: Sealed) -> None:
    signed = {"data": entry.data, "signature": entry.signature, "hash": entry.hash}
    prepared.rows(_APPEND, columns_of(entry.body) | signed | {"railway_id": railway_id})


def sealed(entry: Entry) -> Sealed:
    return Sealed(entry.body, bytes(entry.data), bytes(entry.signature), bytes(entry.hash))


def _written_before(member: Member, command: Command, number: int) -> Written:
    entry = Entry.objects.get(railway_id=member.railway.pk, number=number)
    if not is_same(command, entry.body.command) or entry.body.person != member.username:
        raise IdReusedError(entry.number)
    return Written(sealed(entry), is_new=False)


def _committed(railway_id: int, head: Head, entry: Sealed) -> None:
    remember(railway_id, head)
    entry_written.send_robust(Entry, railway_id=railway_id, body=entry.body)
