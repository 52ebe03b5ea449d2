"""The scheduled check of the stored journal. It goes round and round, a stretch at a time."""

import hmac
from collections import defaultdict
from datetime import timedelta

import msgspec
from django.db.models import QuerySet

from accounts.keys import keyring
from accounts.models import Railway, SigningKey
from accounts.signing import is_valid
from journal import clock
from journal.checkpoints import kept_checkpoint, opened
from journal.models import BookLine, Entry, Inspection, StoredCheckpoint
from journal.proof.checks import Chain, Keys, TamperedError
from journal.proof.columns import columns_of
from journal.proof.notes import Checkpoint

STRETCH = 10_000
BATCH = 1000
REST = timedelta(minutes=2)
_SEAL_BYTES = 32
_FOUND = ("progress", "finished", "entries", "failure", "failed_entry", "odd")


def inspect_if_due(railway: Railway) -> None:
    last = Inspection.objects.filter(railway=railway).first()
    is_resting = last and last.finished and abs(clock.now() - last.finished) < REST
    if last is None or last.progress or not is_resting:
        inspect(railway)


def inspect(railway: Railway, *, afresh: bool = False) -> Inspection:
    """Check the next stretch. An alarm stands until a whole round has passed without fault."""
    inspection, _ = Inspection.objects.get_or_create(railway=railway)
    chain = Chain(railway.slug) if afresh else _resumed(railway, bytes(inspection.progress))
    try:
        is_done = _check_stretch(railway, chain, kept_by(railway))
        if is_done:
            inspection.failure, inspection.failed_entry, inspection.odd = "", None, chain.odd
    except TamperedError as failure:
        is_done, inspection.failure, inspection.failed_entry = True, failure.cause, failure.entry
    stored = msgspec.msgpack.encode(chain)
    inspection.progress = b"" if is_done else keyring().seal(b"inspection" + stored) + stored
    if is_done:
        inspection.finished, inspection.entries = clock.now(), chain.size
    inspection.save(update_fields=_FOUND)
    return inspection


def kept_by(railway: Railway) -> Checkpoint | None:
    try:
        return kept_checkpoint(railway)
    except ValueError as error:
        raise TamperedError(None, f"a checkpoint does not hold: {error}") from None


def check_whole(railway: Railway, kept: Checkpoint | None) -> None:
    """Raises TamperedError. It stores nothing, so it can run in a snapshot newer than `kept`."""
    chain = Chain(railway.slug)
    while not _check_stretch(railway, chain, kept):
        pass


def _resumed(railway: Railway, progress: bytes) -> Chain:
    seal, stored = progress[:_SEAL_BYTES], progress[_SEAL_BYTES:]
    if hmac.compare_digest(seal, keyring().seal(b"inspection" + stored)):
        chain = msgspec.msgpack.decode(stored, type=Chain)
        if chain.railway == railway.slug:
            return chain
    return Chain(railway.slug)


def _checkpoints(
    railway: Railway, after: int, kept: Checkpoint | None
) -> dict[int, list[Checkpoint]]:
    found = defaultdict(list)
    stored = StoredCheckpoint.objects.filter(railway=railway, size__gt=after).order_by("size")
    try:
        notes = stored.filter(size__lte=after + STRETCH + 1).values_list("note", flat=True)
        for checkpoint in filter(None, [*(opened(railway, n) for n in notes), kept]):
            found[checkpoint.size].append(checkpoint)
    except ValueError as error:
        raise TamperedError(None, f"a checkpoint does not hold: {error}") from None
    return found


def _check_stretch(railway: Railway, chain: Chain, kept: Checkpoint | None) -> bool:
    # Read first, so that no checkpoint is newer than the entries that it is compared with.
    checkpoints, goal = _checkpoints(railway, chain.size, kept), chain.size + STRETCH
    agreed = chain.size
    keys = Keys(key.public for key in keyring().keys)
    entries: QuerySet[Entry] = Entry.objects.filter(railway=railway).order_by("number")
    while chain.size < goal:
        batch = list((entries.filter(number__gt=chain.size) if chain.size else entries)[:BATCH])
        lines = _book_lines(railway, chain, batch)
        for entry in batch:
            _check_entry(entry, chain, keys, lines[entry.number])
            for checkpoint in checkpoints.get(chain.size, ()):
                if checkpoint.root != chain.root:
                    cause = f"the history has been rewritten, here or up to entry {chain.size}"
                    raise TamperedError(agreed + 1, cause)
                agreed = chain.size
        if len(batch) < BATCH:
            if max(checkpoints, default=0) > chain.size:
                cause = f"it is missing: a checkpoint has {max(checkpoints)} entries"
                raise TamperedError(chain.size + 1, cause)
            return True
    return False


def _book_lines(railway: Railway, chain: Chain, batch: list[Entry]) -> dict[int, set[str]]:
    found = defaultdict(set)
    places = {*chain.books, *(place for entry in batch for place in entry.places)}
    if batch:
        span = (batch[0].number, batch[-1].number)
        lines = BookLine.objects.filter(railway=railway, place__in=places, number__range=span)
        for number, place in lines.values_list("number", "place"):
            found[number].add(place)
    return found


def _check_entry(entry: Entry, chain: Chain, keys: Keys, books: set[str]) -> None:
    data, signature, number = bytes(entry.data), bytes(entry.signature), chain.size + 1
    body = chain.read(data)
    chain.follow(body, data, signature)
    if body.key not in keys.people:
        _load_key(keys, body.key, number)
    if not is_valid(keys.public_for(body), data, signature):
        raise TamperedError(number, "its signature is wrong")
    if keys.revocations.odd[-1:] == [number]:
        chain.odd.append(number)
    for column, value in (columns_of(body) | {"hash": chain.last}).items():
        if getattr(entry, column) != value:
            raise TamperedError(number, f"its column {column} does not match what was signed")
    if books != body.books.keys():
        raise TamperedError(number, "it is listed in other books than those that were signed")


def _load_key(keys: Keys, key_id: str, number: int) -> None:
    stored = SigningKey.objects.select_related("person").filter(id=key_id).first()
    try:
        if stored is None:
            raise ValueError("it is not there")
        for data, signature in stored.statements:
            keys.add(data, signature)
        certificate, public = keys.people[key_id]
        if (public, certificate.person) != (bytes(stored.public), stored.person.username):
            raise ValueError("the stored key or its owner is not the certified one")
    except (ValueError, KeyError) as error:
        raise TamperedError(number, f"its key has no valid certificate: {error}") from None
