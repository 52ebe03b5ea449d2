"""Signing checkpoints. The installation never signs one that contradicts an earlier one."""

import secrets
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.db import transaction
from django.db.models import Max

from accounts.keys import keyring
from accounts.models import Railway
from journal import clock
from journal.locks import Lock, lock
from journal.models import BrokenJournalError, Entry, StoredCheckpoint
from journal.proof.export import origin_of
from journal.proof.notes import Checkpoint
from journal.tree import Tree

INTERVAL = timedelta(minutes=5)


def kept_path(railway: Railway) -> Path:
    """A copy of the newest one lies beside the keys, where the database's users cannot reach."""
    folder: Path = settings.KEYS_DIR.parent
    return folder / "checkpoints" / f"{railway.slug}.txt"


def opened(railway: Railway, note: str) -> Checkpoint:
    ring = keyring()
    return Checkpoint.opened(note, origin_of(ring, railway.slug), (key.public for key in ring.keys))


def kept_checkpoint(railway: Railway) -> Checkpoint | None:
    try:
        return opened(railway, kept_path(railway).read_text())
    except FileNotFoundError:
        return None


def latest(railway: Railway) -> StoredCheckpoint | None:
    return StoredCheckpoint.objects.filter(railway=railway).order_by("-size").first()


def journal_size(railway: Railway) -> int:
    return Entry.objects.filter(railway=railway).aggregate(last=Max("number"))["last"] or 0


def sign_checkpoint(railway: Railway, size: int | None = None) -> StoredCheckpoint:
    """For all entries, or the first `size`. Raises BrokenJournalError if the past has changed."""
    with transaction.atomic():
        lock(Lock.CHECKPOINTS, railway.pk)
        last, tree, total = latest(railway), Tree(railway.pk), journal_size(railway)
        size = total if size is None else size
        try:
            earlier = [opened(railway, last.note) if last else None, kept_checkpoint(railway)]
        except ValueError as error:
            raise BrokenJournalError(f"An earlier checkpoint does not hold: {error}") from None
        tree.grow(total)
        for known in filter(None, earlier):
            if known.size > total or tree.subtree(0, known.size) != known.root:
                raise BrokenJournalError(f"The journal contradicts the checkpoint at {known.size}")
        ring = keyring()
        note = Checkpoint(origin_of(ring, railway.slug), size, tree.subtree(0, size)).signed(
            ring.current
        )
        stored, _ = StoredCheckpoint.objects.get_or_create(
            railway=railway, size=size, defaults={"note": note, "time": clock.now()}
        )
        if earlier[1] is None or size > earlier[1].size:
            transaction.on_commit(lambda: _keep(railway, note))
        return stored


def _keep(railway: Railway, note: str) -> None:
    path = kept_path(railway)
    path.parent.mkdir(mode=0o700, exist_ok=True)
    draft = path.with_name(f".{secrets.token_hex(8)}")
    draft.write_text(note)
    draft.replace(path)


def current_checkpoint(railway: Railway) -> StoredCheckpoint:
    """A fresh one; or, for a damaged journal, the last that was signed, so that it shows."""
    try:
        return sign_checkpoint(railway)
    except BrokenJournalError:
        if last := latest(railway):
            return last
        raise


def sign_those_due(railway: Railway) -> None:
    """One at each handover, and one at intervals while entries are being written."""
    last = latest(railway)
    fresh = Entry.objects.filter(railway=railway, number__gt=last.size if last else 0)
    handovers = fresh.filter(type__in=("accept_handover", "reassign_duty")).order_by("number")
    for number in handovers.values_list("number", flat=True):
        sign_checkpoint(railway, number)
    if (last is None or abs(clock.now() - last.time) >= INTERVAL) and fresh.exists():
        sign_checkpoint(railway)
