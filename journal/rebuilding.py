"""Making everything that is derived from the entries anew."""

import pgtrigger
from django.db import transaction

from accounts.models import Railway
from journal import folding
from journal.checkpoints import journal_size
from journal.exporting import in_batches
from journal.locks import Lock, lock
from journal.models import BookLine, Entry, Snapshot, TreeNode
from journal.proof.columns import columns_of
from journal.proof.entries import entry_hash
from journal.tree import Tree


@transaction.atomic
def rebuild(railway: Railway) -> int:
    """Returns how many entries had a wrong column. The signed bytes are never touched."""
    # Folding a long journal takes longer between two statements than a writer is allowed.
    lock(Lock.WRITING, railway.pk, stall="60s")
    for derived in (BookLine, Snapshot, TreeNode):
        derived.objects.filter(railway=railway).delete()
    entries, mended = Entry.objects.filter(railway=railway), 0
    for batch in in_batches(entries):
        for entry in batch:
            right = columns_of(entry.body) | {
                "hash": entry_hash(bytes(entry.data), bytes(entry.signature))
            }
            if wrong := {
                name: value for name, value in right.items() if getattr(entry, name) != value
            }:
                with pgtrigger.ignore("journal.Entry:entry_append_only"):
                    mended += entries.filter(number=entry.number).update(**wrong)
        lines = (
            BookLine(railway=railway, place=p, number=e.number) for e in batch for p in e.body.books
        )
        BookLine.objects.bulk_create(lines)
    Tree(railway.pk).grow(size := journal_size(railway))
    folding.forget()
    folding.snapshot_history(railway.pk, size)
    # It refuses a journal whose restore is yet to be recorded.
    folding.head_of(railway.pk)
    return mended
