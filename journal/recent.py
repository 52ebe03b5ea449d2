"""Folds over a journal's entries since some time, kept in the process and brought up to date.

Live pages are drawn again at every entry, and must not read hours of entries each time.
"""

import time
from collections.abc import Callable, Hashable, Iterable
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple, Protocol, Self, TypeVar

from journal.exporting import in_batches
from journal.folding import Head, head_of, known_head, state_after
from journal.models import Entry
from journal.proof.entries import Body
from rulebook import State

KEPT = 48
# What begins within the same such period shares one fold.
STEP = timedelta(hours=3)
# An entry stamped by a wrong clock must not make a fold reach back through the years.
MOST_ENTRIES = 30_000


class Fold(Protocol):
    def after(self, events: Iterable[Body], /) -> Self: ...


F = TypeVar("F", bound=Fold)


class Kept(NamedTuple):
    fold: Any
    number: int
    # Of that entry. A restored or rolled-back journal does not have it.
    hash: bytes
    used: float


_kept: dict[Hashable, Kept] = {}


def folded(
    begin: Callable[[State], F], railway_id: int, since: datetime, place: str | None = None
) -> F:
    """Up to the state that was last read. With a place, only its book is followed."""
    step = STEP.total_seconds()
    since = datetime.fromtimestamp(since.timestamp() // step * step, UTC)
    key, head = (begin, railway_id, since, place), known_head(railway_id)
    kept = _kept.get(key)
    if kept and kept.number > head.state.number and _is_in_journal(railway_id, kept):
        # Another thread has read further.
        ahead: F = kept.fold
        return ahead
    news = _news(railway_id, kept, head) if kept else None
    if kept is None or news is None:
        # The known head may be another thread's, and not yet committed.
        head = head_of(railway_id)
        fold = between(begin, railway_id, head.state.number, (since, None), place)
    else:
        own = [body for body in news if place is None or place in body.books]
        fold = kept.fold.after(own) if own else kept.fold
    _kept[key] = Kept(fold, head.state.number, head.hash, time.monotonic())
    if len(_kept) > KEPT:
        _kept.pop(min(list(_kept.items()), key=lambda item: item[1].used)[0], None)
    return fold


def _is_in_journal(railway_id: int, kept: Kept) -> bool:
    return Entry.objects.filter(railway_id=railway_id, number=kept.number, hash=kept.hash).exists()


def _news(railway_id: int, kept: Kept, head: Head) -> list[Body] | None:
    """None if the journal does not go on from what was kept."""
    behind = head.state.number - kept.number
    if behind <= 0 or behind > MOST_ENTRIES:
        return [] if kept.hash == head.hash else None
    if behind <= len(head.recent):
        news = list(reversed(head.recent[:behind]))
    else:
        news = list(_bodies(railway_id, kept.number, head.state.number, None))
    return news if len(news) == behind and news[0].previous == kept.hash.hex() else None


def between(
    begin: Callable[[State], F],
    railway_id: int,
    last: int,
    period: tuple[datetime, datetime | None],
    place: str | None = None,
) -> F:
    """Read afresh, as far as entry `last`."""
    numbers = Entry.objects.filter(railway_id=railway_id).values_list("number", flat=True)
    since, until = period
    if until and (later := numbers.filter(time__gte=until).order_by("time", "number").first()):
        last = min(last, later - 1)
    first = numbers.filter(time__gte=since).order_by("time", "number").first()
    before = min(max(first - 1 if first else last, last - MOST_ENTRIES), last)
    state = state_after(railway_id, before) if before else State()
    return begin(state).after(_bodies(railway_id, before, last, place))


def _bodies(railway_id: int, after: int, last: int, place: str | None) -> Iterable[Body]:
    entries = Entry.objects.filter(railway_id=railway_id, number__gt=after, number__lte=last)
    own = entries.filter(places__contains=[place]) if place else entries
    return (entry.body for batch in in_batches(own.only("data")) for entry in batch)
